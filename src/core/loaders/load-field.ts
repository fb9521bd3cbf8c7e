import type { GraphQLResolveInfo } from 'graphql';
import { fetchPages } from '../lists/fetch-pages';
import type { Form, List, Relation } from '../lists/list';
import { pageQuery, type PageQuery } from '../lists/page-query';
import { recordsWith } from '../lists/record-lists';
import type { ListArgs } from '../lists/window';
import type { Table } from '../metadata/table';
import type { Operation } from '../operation/operation';
import type { Connection } from '../schema/connection';
import type { Ref } from '../schema/input-types';
import { hidden, optional, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';
import { readDictionary } from './dictionary';
import { fetchRoot } from './ahead/fetch-root';
import { fail, FieldLoaders } from './field-loader';
import { parseRef } from './resolve-refs';

// The ways in which a field reads. `ownerId` is undefined at the root of a query.

/** Called once for each batch, so it may check arguments and look things up. */
export type ListMaker = () => List | Promise<List>;

function load<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  form: Form,
  makeList: ListMaker,
  args?: ListArgs,
): Promise<T> {
  const makeQuery = async (): Promise<PageQuery> => pageQuery(operation, info, form, await makeList(), args);
  const value =
    ownerId === undefined
      ? makeQuery()
          .then((query) => fetchRoot(operation, info, query))
          .catch((error) => fail(operation, error))
      : FieldLoaders.of(operation).load(info, ownerId, async (owners) =>
          fetchPages(operation, await makeQuery(), owners),
        );
  return value as Promise<T>;
}

export function loadPage<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  args: ListArgs,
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

/** The record that `ref` names, or null. */
export async function loadByRef<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  table: Table,
  ref: Ref,
): Promise<T | null> {
  try {
    const { column, value } = parseRef(table, ref);
    const query = pageQuery(operation, info, 'one', recordsWith(table, column));
    return (await fetchRoot(operation, info, query, value)) as T | null;
  } catch (error) {
    return fail(operation, error);
  }
}

export function loadRelation<Args extends object>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string,
  args: Args,
  relation: Relation<Args>,
): Promise<unknown> {
  const makeList = async (): Promise<List> => {
    const source = relation.dictionary?.(args);
    return relation.list(operation.catalog, args, source ? await readDictionary(operation, source) : []);
  };
  return load(operation, info, ownerId, relation.form, makeList, args);
}

/** A field whose value is one number or truth for each owner. */
export interface Scalar<T> {
  ownerType: string;
  /** Common table expressions for work that the owners share, given the array of all their ids. */
  with?(view: View, owners: Sql): Sql;
  /** An SQL expression over `OWNER`. */
  sql(view: View): Sql;
  parse(text: string): T;
}

export function loadScalar<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string,
  makeScalar: () => Scalar<T> | Promise<Scalar<T>>,
): Promise<T> {
  return FieldLoaders.of(operation).load(info, ownerId, async ({ ids }) => {
    const scalar = await makeScalar();
    const [view, owners] = [await operation.view(), hidden(ids, `${scalar.ownerType}[]`)];
    const rows = await operation.rows<{ value: string }>(
      sql`
        ${optional(scalar.with && sql`with recursive ${scalar.with(view, owners)}`)}
        select ${scalar.sql(view)} as value from unnest(${owners}) owner(id)`,
      ids.length,
    );
    return rows.map(({ value }) => scalar.parse(value));
  });
}
