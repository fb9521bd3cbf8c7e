import type { GraphQLResolveInfo } from 'graphql';
import { NO_OWNER, fail, loadBatched, type Owners } from './batch';
import { checkInput } from './check-input';
import type { Operation } from './operation';
import { fetchPages } from './paging/fetch-pages';
import type { List } from './paging/list';
import { parseWindow, plainWindow } from './paging/window';
import { selectConnection, selectDirectly } from './selection';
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
  fetch: (owners: Owners) => Promise<T[]>,
): Promise<T> {
  if (ownerId !== undefined) return loadBatched(operation, info, ownerId, fetch);
  return fetch(NO_OWNER).then(
    ([value]) => value,
    (error) => fail(operation, error),
  );
}

export function loadPage<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  args: SearchArgs,
  makeList: ListMaker,
): Promise<Connection<T>> {
  return load(operation, info, ownerId, async (owners) => {
    checkInput(args, operation.options.limits.inputDepth);
    const list = await makeList();
    const query = { list, window: parseWindow(list, args), selection: selectConnection(info) };
    return fetchPages(operation, query, owners) as Promise<Connection<T>[]>;
  });
}

async function fetchNodes<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  makeList: ListMaker,
  size: number,
  owners: Owners,
): Promise<T[][]> {
  const list = await makeList();
  const query = { list, window: plainWindow(list, size), selection: selectDirectly(info) };
  return (await fetchPages(operation, query, owners)).map(({ nodes }) => nodes as T[]);
}

/** A whole list, bounded only by the operation's budget. */
export function loadAll<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  makeList: ListMaker,
): Promise<T[]> {
  return load(operation, info, ownerId, (owners) => fetchNodes<T>(operation, info, makeList, Infinity, owners));
}

/** The first entry of a list. */
export function loadOne<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  makeList: ListMaker,
): Promise<T | null> {
  return load(operation, info, ownerId, async (owners) => {
    const lists = await fetchNodes<T>(operation, info, makeList, 1, owners);
    return lists.map((nodes) => nodes.at(0) ?? null);
  });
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
