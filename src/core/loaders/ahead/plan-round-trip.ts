import type { Statement } from '../../../database/statement';
import type { DictionarySource, List } from '../../lists/list';
import { planPages, type PagePlan } from '../../lists/page-plan';
import type { PageQuery } from '../../lists/page-query';
import type { Operation } from '../../operation/operation';
import { literal, sql, type Sql } from '../../sql/sql';
import { View } from '../../sql/view';
import { dictionaryStatement } from '../dictionary';
import type { Level } from './levels-below';

/** The owner of a root field's list, which has none in the data. */
export const ROOT = { ids: [''], weights: [1] };

/** The statements that are sent for a root field. */
export interface RoundTrip {
  /** By the number of the level, so the root field's own comes first. */
  plans: PagePlan[];
  /** The dictionaries that levels were built from. They are read again, to see whether they have changed. */
  checks: { source: DictionarySource; terms: readonly object[]; statement: Statement }[];
  /** Whether each statement finds one record by an index. */
  isSmall: boolean;
}

/** The levels of a query that recurs are often the same objects, and their statements then need not be built again. */
const planned = new WeakMap<Level[], { view: View; remaining: number; lookUp: List | undefined; trip: RoundTrip }>();

/** `isLookUp` says that the root's list has a `BLANK`, and is the same object in every request. */
export function planRoundTrip(
  operation: Operation,
  view: View,
  { root, isLookUp }: { root: PageQuery; isLookUp: boolean },
  levels: Level[],
): RoundTrip {
  const { remaining } = operation.budget;
  const lookUp = isLookUp ? root.list : undefined;
  const known = planned.get(levels);
  const reusable =
    known?.view === view && known.remaining === remaining && known.lookUp === lookUp ? known.trip : undefined;
  if (reusable && lookUp) return reusable;

  // Finding one record again costs less than handing its id on, unless filters or the past make it hard to find.
  const sole = view === View.unrestricted ? root.list.soleId?.(view) : undefined;
  const handOn = (number: number): ((batch: Sql) => Sql) | undefined => {
    const isNeeded = !(number === 0 && sole) && levels.some(({ above }) => above === number);
    return isNeeded ? (batch) => leavingIds(batch, number) : undefined;
  };
  const rootPlan = planPages(root, ROOT.ids, view, remaining, handOn(0));
  if (reusable) return { ...reusable, plans: [rootPlan, ...reusable.plans.slice(1)] };

  const plans = levels.map(({ query, number, above }) => {
    const owners = above === 0 && sole ? { sole } : { array: idsLeftBy(above) };
    const plan = planPages(query, owners, view, remaining, handOn(number));
    plan.statement.batchFrom = above;
    return plan;
  });
  const dictionaries = new Map(
    levels.flatMap(({ dictionary }) => (dictionary ? [[dictionary.source, dictionary]] : [])),
  );
  const checks = [...dictionaries.values()].map((dictionary) => ({
    ...dictionary,
    statement: dictionaryStatement(operation.catalog, dictionary.source, view),
  }));
  const isSmall = !!sole && levels.every(({ query }) => query.form === 'one');
  const trip = { plans: [rootPlan, ...plans], checks, isSmall };
  if (view.isShared) planned.set(levels, { view, remaining, lookUp, trip });
  return trip;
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
