import type { GraphQLResolveInfo } from 'graphql';
import { fetchPages } from '../../lists/fetch-pages';
import { PageBatch } from '../../lists/page-batch';
import type { PageQuery } from '../../lists/page-query';
import type { Operation } from '../../operation/operation';
import { literal, sql, type Sql } from '../../sql/sql';
import { FieldLoaders } from '../field-loader';
import { levelsBelow } from './levels-below';

// A round trip costs more than most levels of a query do. So the statements of the relations below a root field are
// sent together with it, and their results are put into the DataLoaders that the resolvers will ask. Nothing else
// knows of this: without it, the loaders fetch the same values, at one round trip a level.

/** The owner of a root field's list, which has none in the data. */
const ROOT = { ids: [''], weights: [1] };

/** Fetches the value of a field that has no owner, and fills the loaders of the relations selected below it. */
export async function fetchRoot(operation: Operation, info: GraphQLResolveInfo, query: PageQuery): Promise<unknown> {
  const levels = operation.options.fetchAhead ? levelsBelow(operation, info, query) : [];
  if (levels.length <= 1) return (await fetchPages(operation, query, ROOT))[0];

  const view = await operation.view();
  const hasLevelBelow = (index: number): boolean => levels.some(({ above }) => above === index);
  const batches = levels.map(
    ({ query: own, above }) => new PageBatch(operation, view, own, above === undefined ? ROOT.ids : idsLeftBy(above)),
  );
  const results = await operation.runTogether(
    batches.map((batch, index) => ({
      ...(hasLevelBelow(index) ? batch.statementOf(leavingIds(batch.sql, index)) : batch.statement),
      batchFrom: levels[index].above,
    })),
  );

  // Every level is charged to the budget before any is turned into objects, so that a blow-up is stopped early.
  const entries: ReturnType<PageBatch['entries']>[] = [];
  const ownerIds = levels.map(({ above }, index) => {
    const owners = above === undefined ? ROOT : entries[above];
    batches[index].spend(results[index], owners.weights);
    if (hasLevelBelow(index)) entries[index] = batches[index].entries(owners.weights);
    return owners.ids;
  });
  const [value] = await batches[0].values(results[0], ROOT.ids);
  const loaders = FieldLoaders.of(operation);
  for (let index = 1; index < levels.length; index++) {
    const { path, query: own } = levels[index];
    const values = await batches[index].values(results[index], ownerIds[index]);
    loaders.fill(path, (owners) => fetchPages(operation, own, owners), ownerIds[index], values);
  }
  return value;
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
