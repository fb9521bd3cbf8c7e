import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { join, NULL, raw, sql, type Sql } from '../../core/sql/sql';
import { moveInChain } from '../chain/move-in-chain';
import { reportChange } from '../hierarchy/after-change';
import { childOrderOf, hasParentAmong, shapesOn, type Shape } from '../hierarchy/shape';
import { neighborPosition, refuseHiddenChildren } from '../hierarchy/writes/hidden-rows';
import { lockRecords, type ScopedRecords } from '../hierarchy/writes/lock';
import { promoteChildren } from '../hierarchy/writes/promote-children';
import { changeRows, deleteRows, mayNot, requireAllowed, type RowChange } from '../shared/change-rows';

/**
 * Takes records out of every hierarchy and deletes them. Their children are detached, but in `promoteIn` those of the
 * first go to its parents. Returns their former neighbours in chains. Needs the locks.
 */
export async function deleteRecords(
  operation: Operation,
  table: Table,
  ids: string[],
  promoteIn?: Shape,
): Promise<string[]> {
  const shapes = shapesOn(operation.catalog, table);
  const isDeleted = sql`l.${table.id.sql} = any(${arrayOf(table, ids)})`;
  const byScope = new Map<Shape, ScopedRecords[]>();
  for (const shape of shapes) byScope.set(shape, await lockRecords(operation, shape, ids));
  await requireAllowed(operation, table, 'delete', isDeleted);
  for (const shape of shapes) await refuseHiddenChildren(operation, shape, ids);

  const neighbors: string[] = [];
  const orphans = new Map<Shape, string[]>();
  const linkDeletes: Sql[] = [];
  const afterwards: RowChange[] = [];
  for (const [shape, groups] of byScope) {
    if (shape.afterChange) orphans.set(shape, await childrenThatStay(operation, shape, ids));
    // A child may have the name of the record whose place it takes, which is free only once that is gone.
    const relink = async (change: RowChange): Promise<unknown> =>
      shape.uniqueNames ? afterwards.push(change) : changeRows(operation, change);
    const promotion = shape === promoteIn && (await promoteChildren(operation, shape, ids[0], groups[0]?.scope ?? []));
    if (promotion) await relink(promotion);
    if (shape.chain) for (const id of ids) neighbors.push(...(await moveInChain(operation, shape, id, null)));
    else if (shape.inline)
      for (const group of promotion ? [] : groups) await relink(await detaching(operation, shape, group));
    // A soft-deleted record keeps its own links, so that it can be restored to its place.
    else if (table.softDelete) await deleteRows(operation, shape.link, leadsToOrphan(shape, ids));
    else
      linkDeletes.push(sql`${raw(`links_${linkDeletes.length}`)} as (${await deletingLinks(operation, shape, ids)})`);
  }
  const { softDelete } = table;
  const statement = (where: Sql): Sql =>
    softDelete
      ? sql`update ${table.sql} l set ${softDelete.column.sql} = ${softDelete.mark} where ${where}`
      : sql`delete from ${table.sql} l where ${where}`;
  // The links go in the same statement, so that the guards never see a record that has lost them but still exists.
  await changeRows(operation, { table, action: 'delete', where: isDeleted, statement, along: linkDeletes }, afterwards);
  operation.identities.forget(table, ids);
  for (const [shape, moved] of orphans) await reportChange(operation, shape, { moved, deleted: ids });
  return [...new Set(neighbors)];
}

function arrayOf({ id }: Table, ids: string[]): Sql {
  return sql`${id.values(ids)}::${id.sqlType}[]`;
}

/** A condition that the link `l` leads from one of these records to a child that stays. */
function leadsToOrphan(shape: Shape, ids: string[]): Sql {
  const deleted = arrayOf(shape.node, ids);
  return sql`${hasParentAmong(shape, deleted)} and l.${shape.child.sql} not in (select unnest(${deleted}))`;
}

async function childrenThatStay(operation: Operation, shape: Shape, ids: string[]): Promise<string[]> {
  const rows = await operation.rows<{ id: string }>(
    sql`select distinct l.${shape.child.sql} as id from ${shape.link.sql} l where ${leadsToOrphan(shape, ids)} order by 1`,
  );
  return rows.map(({ id }) => id);
}

/** The statement that deletes these records' links, once it is known that the caller may. */
async function deletingLinks(operation: Operation, shape: Shape, ids: string[]): Promise<Sql> {
  const { link, node, parent, child } = shape;
  const among = sql`= any(${arrayOf(node, ids)})`;
  const touches = sql`(l.${parent.sql} ${among} or l.${child.sql} ${among})`;
  await requireAllowed(operation, link, 'delete', touches);
  const shows = (await operation.view()).shows(node, parent.of('l'));
  if (shows) {
    const hiddenParents = await operation.rows(sql`
      select from ${link.sql} l where l.${child.sql} ${among} and l.${parent.sql} is not null and not (${shows}) limit 1`);
    if (hiddenParents.length > 0) throw mayNot(link, 'delete');
  }
  return sql`delete from ${link.sql} l where ${touches}`;
}

/** The change that makes the children that stay the last roots of their scope, in their order. */
async function detaching(operation: Operation, shape: Shape, { scope, ids }: ScopedRecords): Promise<RowChange> {
  const { link, parent, child, position } = shape;
  const lastRoot = position && neighborPosition(shape, await operation.view(), { parent: null, scope }, '<');
  const order = join([parent.of('l'), ...childOrderOf(shape, 'l')]);
  const newPosition = position
    ? sql`coalesce(floor((select ${lastRoot})::numeric), 0) + row_number() over (order by ${order})`
    : NULL;
  return {
    table: link,
    action: 'update',
    where: leadsToOrphan(shape, ids),
    statement: (where) => sql`
      update ${link.sql} target set ${join([sql`${parent.sql} = null`, position && sql`${position.sql} = orphan.position`])}
      from (select l.${child.sql} as id, ${newPosition} as position from ${link.sql} l where ${where}) orphan
      where target.${child.sql} = orphan.id`,
  };
}
