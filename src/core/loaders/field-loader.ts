import DataLoader, { type CacheMap } from 'dataloader';
import { responsePathAsArray, type FieldNode, type GraphQLResolveInfo } from 'graphql';
import { StemmaError } from '../errors/stemma-error';
import { cacheOf } from '../internals/dataloader';
import type { Operation } from '../operation/operation';

/** The records that reached one field in one tick. */
export interface Owners {
  /** Each once. */
  ids: string[];
  /** How often each stands in the response: the budget counts the response, not the rows. */
  weights: number[];
}

/** Gives a field's value for each owner, in their order. */
export type FetchBatch<T> = (owners: Owners) => Promise<T[]>;

/** A failure in a larger batch fails the operation once, instead of each record's field. */
const MOST_ERRORS = 100;

/**
 * An operation's DataLoaders, one for each place in the query. A place has one set of arguments and one selection, so
 * aliases never share a result.
 */
export class FieldLoaders {
  private readonly byPlace = new Map<readonly FieldNode[], DataLoader<string, unknown>>();
  /** An executor's object for a place is unknown until a resolver is called there, so these wait under their paths. */
  private readonly filled = new Map<string, DataLoader<string, unknown>>();

  private constructor(private readonly operation: Operation) {}

  static of(operation: Operation): FieldLoaders {
    return operation.once(FieldLoaders, () => new FieldLoaders(operation));
  }

  /** A field's value for one record, fetched together with that of every other record at the same place. */
  load<T>(info: GraphQLResolveInfo, ownerId: string, fetch: FetchBatch<T>): Promise<T> {
    let loader = this.byPlace.get(info.fieldNodes);
    if (!loader) {
      // Without a cache, the batch holds an owner as often as the response does, which the budget needs to know.
      loader = (this.filled.size > 0 && this.filled.get(pathOf(info))) || this.create(fetch, null);
      this.byPlace.set(info.fieldNodes, loader);
    }
    return loader.load(ownerId) as Promise<T>;
  }

  /** Makes the loader of the place at `path`, with these values in it. The budget has been charged for them. */
  fill(path: string, fetch: FetchBatch<unknown>, ownerIds: (string | null)[], values: unknown[]): void {
    this.filled.set(path, this.create(fetch, cacheOf(ownerIds, values)));
  }

  private create(
    fetch: FetchBatch<unknown>,
    cacheMap: CacheMap<string, Promise<unknown>> | null,
  ): DataLoader<string, unknown> {
    const fetchAll = (ids: readonly string[]): Promise<unknown[]> =>
      fetchOnceEach(ids, fetch).catch((error) => fail(this.operation, error, ids.length));
    return new DataLoader(fetchAll, { cacheMap });
  }
}

/** The response keys from the root to a field, joined by dots. */
function pathOf({ path }: GraphQLResolveInfo): string {
  return responsePathAsArray(path)
    .filter((key) => typeof key === 'string')
    .join('.');
}

/** Fails the fields of a batch, or the whole operation if going on would be of no use. */
export function fail(operation: Operation, failure: unknown, batchSize = 1): Promise<never> {
  const error = operation.explain(failure);
  const fatal = error instanceof StemmaError && (error.code === 'UNAVAILABLE' || operation.budget.remaining < 0);
  return fatal || batchSize > MOST_ERRORS ? operation.abort(error) : Promise.reject(error as Error);
}

async function fetchOnceEach<T>(ids: readonly string[], fetch: FetchBatch<T>): Promise<T[]> {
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
