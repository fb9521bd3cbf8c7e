import DataLoader from 'dataloader';
import type { GraphQLResolveInfo } from 'graphql';
import { StemmaError } from './errors';
import { explainFailure } from './guard-errors';
import type { Operation } from './operation';

/** The records that reached one field in one tick. */
export interface Owners {
  /** Each once. */
  ids: string[];
  /** How often each stands in the response: the budget counts the response, not the rows. */
  weights: number[];
}

/** A failure in a larger batch fails the operation once, instead of each record's field. */
const MOST_ERRORS = 100;

/**
 * Loads a field's value for one record, together with every other record at the same place in the query. A place has
 * one set of arguments and one selection, so aliases never share a result.
 */
export function loadBatched<T>(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string,
  fetch: (owners: Owners) => Promise<T[]>,
): Promise<T> {
  const makeLoader = (): DataLoader<string, T> =>
    new DataLoader((ids) => fetchOnceEach(ids, fetch).catch((error) => fail(operation, error, ids.length)), {
      cache: false,
    });
  return operation.once(info.fieldNodes, makeLoader).load(ownerId);
}

export function fail(operation: Operation, failure: unknown, batchSize = 1): Promise<never> {
  const error = explainFailure(failure, operation.catalog);
  const fatal = error instanceof StemmaError && (error.code === 'UNAVAILABLE' || operation.budget.remaining < 0);
  return fatal || batchSize > MOST_ERRORS ? operation.abort(error) : Promise.reject(error as Error);
}

async function fetchOnceEach<T>(ids: readonly string[], fetch: (owners: Owners) => Promise<T[]>): Promise<T[]> {
  const owners: Owners = { ids: [], weights: [] };
  const indexes = new Map<string, number>();
  for (const id of ids) {
    const index = indexes.get(id);
    if (index !== undefined) owners.weights[index]++;
    else {
      indexes.set(id, owners.ids.push(id) - 1);
      owners.weights.push(1);
    }
  }
  const values = await fetch(owners);
  return indexes.size === ids.length ? values : ids.map((id) => values[indexes.get(id)!]);
}
