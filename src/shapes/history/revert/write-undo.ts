import type { Operation } from '../../../core/operation/operation';
import { allOf, identifier, join, literal, raw, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { mayNot, updateRows } from '../../shared/change-rows';
import { valueIn } from '../history-source';
import { storedValue, type StoredColumn } from '../past/stored-columns';
import { versionIn } from '../past/table-history';
import { freePosition } from './free-position';
import type { ForeignKey, TableConstraints } from './table-constraints';
import { areObjects, BECAME, differingProperties, differs, movedBetween, WAS, type TableUndo } from './table-undo';

/** One write of the statement. `isReady` is a condition that makes it wait for the write before it. */
interface Step {
  undo: TableUndo;
  statement(isReady: Sql): Sql;
  /** Where row-level security could skip rows in silence: the query for those that must be written. */
  expected?: { action: 'update' | 'delete'; rows: Sql };
}

/**
 * Puts back what a commit changed, in one statement, so that the guards and the foreign keys see only the result.
 * Unique indexes are checked row by row, so the deletes come first and the inserts last.
 */
export async function writeUndo(
  operation: Operation,
  undos: TableUndo[],
  { uniques, foreignKeys }: TableConstraints,
): Promise<void> {
  const view = await operation.view();
  for (const { history, columns } of uniques) {
    const undo = undos.find((candidate) => candidate.history === history);
    if (undo && columns.length === 1) await releaseValues(operation, undo, columns[0]);
  }
  const net = (undo: TableUndo): Sql => sql`${raw(`net_${undos.indexOf(undo)}`)} net`;
  const steps = [
    ...undos.toReversed().flatMap((undo) => deletes(undo, net(undo))),
    ...undos.flatMap((undo) => updates(undo, net(undo), view)),
    ...undos.flatMap((undo) => inserts(undo, net(undo), view)),
  ];
  const stageOf = stages(undos, foreignKeys, view);
  const stageOfStep = ({ undo, expected }: Step): number => stageOf(undo, expected?.action === 'delete');
  for (const stage of new Set(steps.map(stageOfStep).sort((a, b) => a - b))) {
    const together = steps.filter((step) => stageOfStep(step) === stage);
    await runTogether(operation, undos, together, view);
  }
}

/**
 * Numbers the statements that the writes go into. A policy may look up the record that a new row points at, and would
 * not see one that the same statement restores. So under row-level security, records come back before their links.
 */
function stages(undos: TableUndo[], keys: ForeignKey[], view: View): (undo: TableUndo, isDelete: boolean) => number {
  if (!undos.some(({ history }) => view.hasPolicies(history.table))) return () => 0;
  const pointsAt = (undo: TableUndo, target: TableUndo): boolean =>
    undo !== target && keys.some(({ from, to }) => from.history === undo.history && to.history === target.history);
  // Tables that point at each other in a circle all reach the greatest depth, and so share a statement.
  const depthOf = (undo: TableUndo, most: number): number => {
    const restored = undos.filter((target) => most > 0 && target.counts.deleted > 0 && pointsAt(undo, target));
    return Math.max(0, ...restored.map((target) => 1 + depthOf(target, most - 1)));
  };
  const depths = new Map(undos.map((undo) => [undo, depthOf(undo, undos.length)]));
  // A record goes last, when nothing points at it any more.
  return (undo, isDelete) =>
    isDelete && undos.some((other) => pointsAt(other, undo)) ? Math.max(...depths.values()) : depths.get(undo)!;
}

async function runTogether(operation: Operation, undos: TableUndo[], steps: Step[], view: View): Promise<void> {
  const countOf = (index: number): Sql => sql`(select count(*) from ${raw(`step_${index}`)})`;
  const parts = [
    ...undos.map((undo, index) => sql`${raw(`net_${index}`)} as materialized (${undo.net})`),
    ...steps.map(
      ({ statement }, index) =>
        sql`${raw(`step_${index}`)} as (${statement(allOf(index > 0 && sql`${countOf(index - 1)} >= 0`))} returning 1)`,
    ),
  ];
  const skipped = steps.map(({ undo, expected }, index) =>
    expected && view.hasPolicies(undo.history.table)
      ? sql`${countOf(index)} < (select count(*) from (${expected.rows}) expected)`
      : sql`${countOf(index)} < 0`,
  );
  const [row] = await operation.query<{ skipped: boolean[] }>(
    sql`with ${join(parts)} select array[${join(skipped)}] as skipped`,
  );
  const refused = steps[row.skipped.indexOf(true)];
  if (refused) throw mayNot(refused.undo.history.table, refused.expected!.action);
}

/** Rows that hand a unique value on to one another, as the parts of a chain do, all let go of theirs first. */
async function releaseValues(operation: Operation, undo: TableUndo, name: string): Promise<void> {
  const column = undo.valueColumns.find((candidate) => candidate.name === name);
  if (!column || column.isRequired || (undo.changedColumns.get(name) ?? 0) < 2) return;
  const addresses = sql`
    select today.* from (${undo.net}) net cross join lateral (${undo.today(sql`l.ctid`)}) today
    where ${differs(name, WAS, BECAME)}
      and ${BECAME} -> ${literal(name)} in (select was -> ${literal(name)} from (${undo.net}) wanted where was ->> ${literal(name)} is not null)`;
  await updateRows(
    operation,
    undo.history.table,
    [sql`${identifier(name)} = null`],
    sql`l.ctid = any(array(${addresses}))`,
  );
}

// Rows are found by their addresses, which takes one probe each whatever the planner expects of the commit's size.
const ADDRESS = sql`l.tableoid as home, l.ctid as address`;
const IS_TARGET = sql`target.ctid = found.address and target.tableoid = found.home`;

function deletes(undo: TableUndo, net: Sql): Step[] {
  const { table, rootShape } = undo.history;
  if (undo.counts.created === 0) return [];
  // A root row that has since become a link is that later commit's work.
  const isRootStill = rootShape && sql`(not ${undo.isRootRow(BECAME)} or today.is_root)`;
  const values = join([ADDRESS, rootShape && sql`l.${rootShape.parent.sql} is null as is_root`]);
  const rows = sql`
    select today.* from ${net} cross join lateral (${undo.today(values)}) today
    where ${allOf(sql`${WAS} is null`, isRootStill)}`;
  const statement = (isReady: Sql): Sql =>
    sql`delete from ${table.sql} target using (${rows} offset 0) found where ${IS_TARGET} and ${isReady}`;
  return [{ undo, statement, expected: { action: 'delete', rows } }];
}

function updates(undo: TableUndo, net: Sql, view: View): Step[] {
  const { history, changedColumns } = undo;
  const { table, shapes } = history;
  const assignments = undo.valueColumns.flatMap((column) => {
    const { name } = column;
    const shape = shapes.find(({ position }) => position?.fieldName === name);
    // A move that does not name its position would be put last by a trigger.
    if (!changedColumns.has(name) && !(shape && changedColumns.has(shape.parent.fieldName))) return [];
    const today = sql`target.${identifier(name)}`;
    const old =
      name === table.traits.attributes?.fieldName ? oldProperties(undo, column, today) : oldValue(undo, column, view);
    const changed = shape ? movedBetween(shape, WAS, BECAME) : differs(name, WAS, BECAME);
    return sql`${identifier(name)} = case when ${changed} then ${old} else ${today} end`;
  });
  if (assignments.length === 0) return [];
  return turnsOf(undo).map((isItsTurn) => {
    const rows = sql`
      select net.*, today.* from ${net} cross join lateral (${undo.today(ADDRESS)}) today
      where ${allOf(sql`${WAS} is not null and ${BECAME} is not null`, isItsTurn)}`;
    const statement = (isReady: Sql): Sql => sql`
      update ${table.sql} target set ${join(assignments)}
      from (${rows} offset 0) net where target.ctid = net.address and target.tableoid = net.home and ${isReady}`;
    return { undo, statement, expected: { action: 'update', rows } };
  });
}

/** A soft delete frees unique values as a delete does, so those updates come first, and the ones that restore last. */
function turnsOf({ history: { table }, changedColumns }: TableUndo): (Sql | undefined)[] {
  const { softDelete } = table;
  if (!softDelete || !changedColumns.has(softDelete.column.fieldName)) return [undefined];
  const isLive = (json: Sql): Sql =>
    sql`(select ${softDelete.isLive('version')} from jsonb_populate_record(null::${table.sql}, ${json}) version)`;
  return ['<', '=', '>'].map((sign) => sql`${isLive(WAS)} ${raw(sign)} ${isLive(BECAME)}`);
}

function oldValue(undo: TableUndo, column: StoredColumn, view: View): Sql {
  const value = storedValue(undo.history, column, WAS, true);
  const shape = undo.history.shapes.find(({ position }) => position?.fieldName === column.name);
  return shape ? freePosition(undo, shape, view, value) : value;
}

/** Today's attributes, with the properties that the commit changed as they were before it. */
function oldProperties(undo: TableUndo, column: StoredColumn, today: Sql): Sql {
  const [was, became] = [WAS, BECAME].map((json) => sql`(${json} -> ${literal(column.name)})`);
  return sql`case when ${areObjects([was, became, today])} then (
      select ${today} - coalesce(array_agg(key), '{}')
        || coalesce(jsonb_object_agg(key, ${was} -> key) filter (where ${was} -> key is not null), '{}')
      from (${differingProperties(was, became)}) changed)
    else ${storedValue(undo.history, column, WAS, true)} end`;
}

function inserts(undo: TableUndo, net: Sql, view: View): Step[] {
  const { history, counts } = undo;
  const { table, rootShape } = history;
  if (counts.deleted === 0 && !(rootShape && counts.updated > 0)) return [];
  const { version, updatedAt } = table.traits;
  const columns = undo.columns.filter(({ isGenerated }) => !isGenerated);
  const valueOf = (column: StoredColumn): Sql => {
    if (column.name === updatedAt?.fieldName) return sql`clock_timestamp()`;
    if (column.name !== version?.fieldName) return oldValue(undo, column, view);
    return sql`(
      select max(${valueIn(versionIn('h'), version)}::bigint) + 1 from ${history.changes} h
      where ${history.isChangeOfVersion('h', sql`net.node`, WAS)})`;
  };
  // A link that the commit turned into a root row is gone if its record has got another parent since.
  const isGone = rootShape
    ? sql`(${BECAME} is null or ${undo.isRootRow(BECAME)}) and not exists (${undo.today(sql`1`)})`
    : sql`${BECAME} is null`;
  const isRestored = allOf(sql`${WAS} is not null`, isGone);
  const statement = (isReady: Sql): Sql => sql`
    insert into ${table.sql} (${join(columns.map(({ name }) => identifier(name)))}) overriding system value
    select ${join(columns.map(valueOf))} from ${net}
    where ${isRestored} and ${isReady}
    order by net.last_change`;
  if (!rootShape) return [{ undo, statement }];
  // A record that gets its old root row back may have been given another by a trigger.
  const { parent, child } = rootShape;
  const dropOtherRootRows = (isReady: Sql): Sql => sql`
    delete from ${table.sql} target using (
      select other.* from ${net} cross join lateral (
        select ${ADDRESS} from ${table.sql} l
        where l.${child.sql} = ${valueIn(WAS, child)}::${child.sqlType} and l.${parent.sql} is null offset 0
      ) other
      where ${undo.isRootRow(WAS)} and ${isRestored} offset 0
    ) found where ${IS_TARGET} and ${isReady}`;
  return [
    { undo, statement: dropOtherRootRows },
    { undo, statement },
  ];
}
