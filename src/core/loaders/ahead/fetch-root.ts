import type { GraphQLResolveInfo } from 'graphql';
import { fetchPages } from '../../lists/fetch-pages';
import { PageBatch } from '../../lists/page-batch';
import type { PageQuery } from '../../lists/page-query';
import type { Operation } from '../../operation/operation';
import { fillBlank } from '../../sql/sql';
import { View } from '../../sql/view';
import { termsIn } from '../dictionary';
import { FieldLoaders } from '../field-loader';
import { levelsBelow } from './levels-below';
import { planRoundTrip, ROOT } from './plan-round-trip';

// A round trip costs more than most levels of a query do. So the statements of the relations below a root field are
// sent together with it, and their results are put into the DataLoaders that the resolvers will ask. Nothing else
// knows of this: without it, the loaders fetch the same values, at one round trip a level.

/**
 * Fetches the value of a field that has no owner, and fills the loaders of the relations selected below it. A look-up
 * gives the value that it seeks, for the `BLANK` in its list.
 */
export async function fetchRoot(
  operation: Operation,
  info: GraphQLResolveInfo,
  root: PageQuery,
  sought?: string | null,
): Promise<unknown> {
  const opened = operation.view();
  const view = opened instanceof View ? opened : await opened;
  const isLookUp = sought !== undefined;
  let levels = operation.options.fetchAhead ? levelsBelow(operation, view, info, root) : [];
  const trip = planRoundTrip(operation, view, { root, isLookUp }, levels);
  const { plans, checks } = trip;
  const statements = plans.map(({ statement }) => (isLookUp ? fillBlank(statement, sought) : statement));
  for (const { statement } of checks) statements.push(statement);
  const results = await operation.runTogether(statements, trip.isSmall ? trip : undefined);

  // A level that was built from a dictionary which has changed since is wrong. The loaders then fetch every level.
  checks.forEach(({ source, terms }, index) => {
    const current = termsIn(operation.catalog, source, view, results[plans.length + index]);
    void operation.once(source, () => Promise.resolve(current));
    if (current !== terms) levels = [];
  });

  // Every level is charged to the budget before any is turned into objects, so that a blow-up is stopped early.
  const batches = [new PageBatch(operation, plans[0], results[0], ROOT)];
  const entries: ReturnType<PageBatch['entries']>[] = [];
  for (const { number, above } of levels) {
    batches.push(
      new PageBatch(operation, plans[number], results[number], (entries[above] ??= batches[above].entries())),
    );
  }
  const [value] = await batches[0].values();
  for (const { number, above, path, query } of levels) {
    const values = await batches[number].values();
    FieldLoaders.of(operation).fill(path, (owners) => fetchPages(operation, query, owners), entries[above].ids, values);
  }
  return value;
}
