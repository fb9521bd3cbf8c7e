import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { join, NULL, raw, sql, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
import { moveInChain } from '../chain/move-in-chain';
import { shapesOn, type Shape } from '../hierarchy/shape';
import { neighborPosition, refuseHiddenChildren } from '../hierarchy/writes/hidden-rows';
import { changeRows, deleteRows, mayNot, requireAllowed } from '../shared/change-rows';

/** Takes records out of every hierarchy and deletes them. Returns their former neighbours in chains. Needs the locks. */
export async function deleteRecords(operation: Operation, table: Table, ids: string[]): Promise<string[]> {
  const shapes = shapesOn(operation.catalog, table);
  const among = sql`= any(${table.id.values(ids)}::${table.id.sqlType}[])`;
  const isDeleted = sql`l.${table.id.sql} ${among}`;
  await requireAllowed(operation, table, 'delete', isDeleted);
  for (const shape of shapes) await refuseHiddenChildren(operation, shape, ids);

  const view = await operation.view();
  const neighbors: string[] = [];
  const linkDeletes: Sql[] = [];
  for (const shape of shapes) {
    const { link, parent, child } = shape;
    if (shape.chain) for (const id of ids) neighbors.push(...(await moveInChain(operation, shape, id, null)));
    else if (shape.inline) await detachChildren(operation, shape, ids);
    else {
      const touches = sql`(l.${parent.sql} ${among} or l.${child.sql} ${among})`;
      await requireAllowed(operation, link, 'delete', touches);
      if (await hasHiddenParents(operation, view, shape, among)) throw mayNot(link, 'delete');
      linkDeletes.push(sql`${raw(`links_${linkDeletes.length}`)} as (delete from ${link.sql} l where ${touches})`);
    }
  }
  // The links go in the same statement, so that the guards never see a record that has lost them but still exists.
  await deleteRows(operation, table, isDeleted, linkDeletes);
  operation.identities.forget(table, ids);
  return [...new Set(neighbors)];
}

async function hasHiddenParents(operation: Operation, view: View, shape: Shape, among: Sql): Promise<boolean> {
  const { link, node, parent, child } = shape;
  const shows = view.shows(node, parent.of('l'));
  if (!shows) return false;
  const hiddenParents = await operation.rows(sql`
    select from ${link.sql} l where l.${child.sql} ${among} and l.${parent.sql} is not null and not ${shows} limit 1`);
  return hiddenParents.length > 0;
}

/** Makes the children that stay the last roots, in their order. */
async function detachChildren(operation: Operation, shape: Shape, ids: string[]): Promise<void> {
  const { link, node, parent, child, position } = shape;
  const deleted = sql`${node.id.values(ids)}::${node.id.sqlType}[]`;
  const lastRoot = position && neighborPosition(shape, await operation.view(), { parent: null }, '<');
  const newPosition = position
    ? sql`coalesce(floor((select ${lastRoot})), 0) + row_number() over (order by l.${parent.sql}, l.${position.sql})`
    : NULL;
  await changeRows(operation, {
    table: link,
    action: 'update',
    where: sql`l.${parent.sql} = any(${deleted}) and l.${child.sql} not in (select unnest(${deleted}))`,
    statement: (where) => sql`
      update ${link.sql} target set ${join([sql`${parent.sql} = null`, position && sql`${position.sql} = orphan.position`])}
      from (select l.${child.sql} as id, ${newPosition} as position from ${link.sql} l where ${where}) orphan
      where target.${child.sql} = orphan.id`,
  });
}
