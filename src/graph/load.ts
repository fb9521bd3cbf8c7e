import type { GraphQLResolveInfo } from 'graphql';
import { fail, loadBatched } from './batch';
import type { Catalog } from './catalog';
import type { Operation } from './operation';
import { fetchedWithRoot, fetchPages, fetchRoot } from './paging/fetch-pages';
import type { List } from './paging/list';
import { pageQuery, type Form, type PageQuery } from './paging/page-query';
import { Parameters } from './sql';
import type { Connection, SearchArgs } from './types/connection';
import type { View } from './view';

// The ways in which a field reads. `ownerId` is undefined at the root of a query.

/** Called once for each batch, so it may check arguments and look things up. */
export type ListMaker = () => List | Promise<List>;

function load<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  form: Form,
  makeList: ListMaker,
  args?: SearchArgs,
): Promise<T> {
  const makeQuery = async (): Promise<PageQuery> => pageQuery(operation, info, form, await makeList(), args);
  const value =
    ownerId === undefined
      ? makeQuery()
          .then((query) => fetchRoot(operation, info, query))
          .catch((error) => fail(operation, error))
      : loadBatched(operation, info, ownerId, async (owners) => fetchPages(operation, await makeQuery(), owners));
  return value as Promise<T>;
}

export function loadPage<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  args: SearchArgs,
  makeList: ListMaker,
): Promise<Connection<T>> {
  return load(operation, info, ownerId, 'page', makeList, args);
}

/** A whole list, bounded only by the operation's budget. */
export function loadAll<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  makeList: ListMaker,
): Promise<T[]> {
  return load(operation, info, ownerId, 'all', makeList);
}

/** The first entry of a list. */
export function loadOne<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  makeList: ListMaker,
): Promise<T | null> {
  return load(operation, info, ownerId, 'one', makeList);
}

/** A field whose list follows from its arguments alone, so that it can be fetched before its resolver runs. */
export interface Relation<Args = object> {
  form: Form;
  list(catalog: Catalog, args: Args): List;
}

export function loadRelation<Args extends object>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string,
  args: Args,
  relation: Relation<Args>,
): unknown {
  const value = fetchedWithRoot(operation, info, ownerId);
  return value !== undefined
    ? value
    : load(operation, info, ownerId, relation.form, () => relation.list(operation.catalog, args), args);
}

export interface Scalar<T> {
  ownerType: string;
  /** An SQL expression over `OWNER`. */
  sql(parameters: Parameters, view: View): string;
  parse(text: string): T;
}

export function loadScalar<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string,
  makeScalar: () => Scalar<T> | Promise<Scalar<T>>,
): Promise<T> {
  return loadBatched(operation, info, ownerId, async ({ ids }) => {
    const { ownerType, sql, parse } = await makeScalar();
    const parameters = new Parameters();
    const text = `select ${sql(parameters, await operation.view())} from unnest(${parameters.hidden(ids, `${ownerType}[]`)}) owner(id)`;
    const { rows } = await operation.run(parameters.statement(text, ids.length));
    return rows.map(([value]) => parse(value!));
  });
}
