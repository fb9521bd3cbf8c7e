import type { GraphQLResolveInfo } from 'graphql';
import { fetchPages } from '../../lists/fetch-pages';
import { PageBatch } from '../../lists/page-batch';
import { planPages, type PagePlan } from '../../lists/page-plan';
import type { PageQuery } from '../../lists/page-query';
import type { Operation } from '../../operation/operation';
import { literal, sql, type Sql } from '../../sql/sql';
import { View } from '../../sql/view';
import { FieldLoaders } from '../field-loader';
import { levelsBelow, type Level } from './levels-below';

// A round trip costs more than most levels of a query do. So the statements of the relations below a root field are
// sent together with it, and their results are put into the DataLoaders that the resolvers will ask. Nothing else
// knows of this: without it, the loaders fetch the same values, at one round trip a level.

/** The owner of a root field's list, which has none in the data. */
const ROOT = { ids: [''], weights: [1] };

/** Fetches the value of a field that has no owner, and fills the loaders of the relations selected below it. */
export async function fetchRoot(operation: Operation, info: GraphQLResolveInfo, query: PageQuery): Promise<unknown> {
  const levels = operation.options.fetchAhead ? levelsBelow(operation, info, query) : [];
  if (levels.length === 0) return (await fetchPages(operation, query, ROOT))[0];

  const view = await operation.view();
  const { remaining } = operation.budget;
  const plans = [
    planPages(query, ROOT.ids, view, remaining, (batch) => leavingIds(batch, 0)),
    ...plansOf(levels, view, remaining),
  ];
  const results = await operation.runTogether(plans.map(({ statement }) => statement));

  // Every level is charged to the budget before any is turned into objects, so that a blow-up is stopped early.
  const batches = [new PageBatch(operation, plans[0], results[0], ROOT)];
  const entries: ReturnType<PageBatch['entries']>[] = [];
  for (const { number, above } of levels) {
    batches.push(
      new PageBatch(operation, plans[number], results[number], (entries[above] ??= batches[above].entries())),
    );
  }
  const [value] = await batches[0].values();
  const loaders = FieldLoaders.of(operation);
  for (const { number, above, path, query: own } of levels) {
    const values = await batches[number].values();
    loaders.fill(path, (owners) => fetchPages(operation, own, owners), entries[above].ids, values);
  }
  return value;
}

/** The levels of a query that recurs are often the same objects, and their statements then need not be built again. */
const planned = new WeakMap<Level[], { view: View; remaining: number; plans: PagePlan[] }>();

function plansOf(levels: Level[], view: View, remaining: number): PagePlan[] {
  const known = planned.get(levels);
  if (known?.view === view && known.remaining === remaining) return known.plans;
  const plans = levels.map(({ query, number, above }) => {
    const hasLevelBelow = levels.some((level) => level.above === number);
    const wrap = hasLevelBelow ? (batch: Sql): Sql => leavingIds(batch, number) : undefined;
    const plan = planPages(query, idsLeftBy(above), view, remaining, wrap);
    plan.statement.batchFrom = above;
    return plan;
  });
  // Any other view belongs to one operation, and would keep that alive.
  if (view === View.unrestricted) planned.set(levels, { view, remaining, plans });
  return plans;
}

const settingOf = (level: number): Sql => literal(`stemma.ids_${level}`);

/** The same rows, while their ids are left in a setting for the next statements, until the transaction ends. */
function leavingIds(batch: Sql, level: number): Sql {
  return sql`
    with batch as materialized (${batch})
    select * from batch
    where (select set_config(${settingOf(level)}, coalesce(array_agg(column_0)::text, '{}'), true) from batch) is not null`;
}

/** Those ids, as the text of an array. */
function idsLeftBy(level: number): Sql {
  return sql`current_setting(${settingOf(level)})`;
}
