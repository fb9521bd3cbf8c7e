import { responsePathAsArray, type FieldNode, type GraphQLResolveInfo } from 'graphql';
import type { Owners } from '../batch';
import type { Operation } from '../operation';
import { levelsBelow } from './levels-below';
import { PageBatch } from './page-batch';
import { inForm, type PageQuery } from './page-query';

/** Fetches a field's value for each owner, in one statement. */
export async function fetchPages(operation: Operation, query: PageQuery, { ids, weights }: Owners): Promise<unknown[]> {
  const batch = new PageBatch(operation, await operation.view(), query, ids);
  const result = await operation.run(batch.statement);
  batch.spend(result, weights);
  return (await batch.connections(result, ids.length)).map((connection) => inForm(query.form, connection));
}

/** A field's values by owner. */
type Fetched = Map<string | null, unknown>;

/** What came with root fields: by path, and once a resolver has asked, also by its place. */
function fetchedAhead(operation: Operation): Map<string | readonly FieldNode[], Fetched | null> {
  return operation.once(fetchedAhead, newMap);
}

const newMap = (): Map<never, never> => new Map<never, never>();

/** An owner's value, if it came in the root field's round trip. */
export function fetchedWithRoot(
  operation: Operation,
  { path, fieldNodes }: GraphQLResolveInfo,
  ownerId: string,
): unknown {
  const ahead = fetchedAhead(operation);
  let fetched = ahead.get(fieldNodes);
  if (fetched === undefined) {
    const keys = responsePathAsArray(path).filter((key) => typeof key === 'string');
    ahead.set(fieldNodes, (fetched = ahead.get(keys.join('.')) ?? null));
  }
  return fetched?.get(ownerId);
}

/** Fetches the value of a field that has no owner, and in the same round trip the relations selected below it. */
export async function fetchRoot(operation: Operation, info: GraphQLResolveInfo, query: PageQuery): Promise<unknown> {
  const view = await operation.view();
  const levels = levelsBelow(operation, info, query);
  const handsOn = (index: number): boolean => levels.some(({ above }) => above === index);
  const batches = levels.map(
    (level, index) =>
      new PageBatch(
        operation,
        view,
        level.query,
        level.above === undefined ? [''] : { handedOn: level.above },
        handsOn(index) ? index : undefined,
      ),
  );
  const results = await operation.runTogether(batches.map(({ statement }) => statement));

  // Every level is paid for before any is turned into objects.
  const entries: ReturnType<PageBatch['entries']>[] = [];
  const owners = levels.map(({ above }, index) => {
    const own = above === undefined ? { ids: [''], weights: [1] } : entries[above];
    batches[index].spend(results[index], own.weights);
    if (handsOn(index)) entries[index] = batches[index].entries(own.weights);
    return own.ids;
  });
  const values: Fetched[] = [];
  for (const [index, level] of levels.entries()) {
    const connections = await batches[index].connections(results[index], owners[index].length);
    values[index] = new Map();
    owners[index].forEach((id, owner) => values[index].set(id, inForm(level.query.form, connections[owner])));
    if (index > 0) fetchedAhead(operation).set(level.path, values[index]);
  }
  return values[0].get('');
}
