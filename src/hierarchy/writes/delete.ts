import { StemmaError } from '../../graph/errors';
import type { Operation } from '../../graph/operation';
import { resolveRefs } from '../../graph/refs';
import type { Table } from '../../graph/table';
import { DeleteStrategy, type Ref } from '../../graph/types/inputs';
import { lastPosition } from '../guards/hierarchy-order';
import { shapesOf, type Shape } from '../shape';
import { cascaded } from '../sql/cascade';
import { moveInChain } from './chain';
import { parentsOf } from './link';
import { promoteChildren } from './promote';
import { execute, hasParent, lock } from './statements';

function shapesOn(operation: Operation, table: Table): Shape[] {
  return shapesOf(operation.catalog).filter((shape) => shape.node === table);
}

/** Always in the same order, so that two deletes cannot deadlock. */
export async function lockAll(operation: Operation, table: Table): Promise<void> {
  await operation.flush();
  for (const shape of shapesOn(operation, table)) await lock(operation, shape);
}

/** Deletes a record of a hierarchy, and deals with its children as the strategy says. */
export async function deleteWithStrategy(
  operation: Operation,
  shape: Shape,
  ref: Ref,
  strategy: DeleteStrategy,
): Promise<{ deleted: string[]; parents: string[] }> {
  const { link, node } = shape;
  await lockAll(operation, node);
  const [record] = await resolveRefs(operation, node, [ref]);
  const parents = await parentsOf(operation, shape, record);
  let deleted = [record];
  if (strategy === DeleteStrategy.RESTRICT) {
    const children = await execute(
      operation,
      (bind) => `select from ${link.sql} l where ${hasParent(shape, bind, record)} limit 1`,
    );
    if (children.length > 0) {
      throw new StemmaError(
        'HAS_CHILDREN',
        'The record has children. Delete it with the strategy PROMOTE, DETACH or CASCADE.',
      );
    }
  } else if (strategy === DeleteStrategy.PROMOTE) {
    await promoteChildren(operation, shape, record);
  } else if (strategy === DeleteStrategy.CASCADE) {
    const view = await operation.view();
    const rows = await execute(
      operation,
      (bind) => `select id from (${cascaded(shape, view, bind(record, node.id.type))}) gone order by id`,
    );
    deleted = [record, ...rows.map(([id]) => id!).filter((id) => id !== record)];
  }
  await deleteRecords(operation, node, deleted);
  return { deleted, parents };
}

/** Takes records out of every hierarchy and deletes them. Returns their former neighbours in chains. Needs the locks. */
export async function deleteRecords(operation: Operation, table: Table, ids: string[]): Promise<string[]> {
  const neighbors: string[] = [];
  const shapes = shapesOn(operation, table);
  const type = `${table.id.type}[]`;
  for (const shape of shapes.filter(({ inline }) => inline)) {
    if (shape.chain) for (const id of ids) neighbors.push(...(await moveInChain(operation, shape, id, null)));
    else await detachChildren(operation, shape, ids);
  }
  await execute(operation, (bind) => {
    const among = `= any(${bind(ids, type)}::${type})`;
    // One statement, so that the guards never see a record that has lost its links but still exists.
    const links = shapes
      .filter(({ inline }) => !inline)
      .map(
        ({ link, parent, child }, index) =>
          `links${index} as (delete from ${link.sql} l where l.${parent.sql} ${among} or l.${child.sql} ${among})`,
      );
    return `${links.length > 0 ? `with ${links.join(', ')} ` : ''}delete from ${table.sql} r where r.${table.id.sql} ${among}`;
  });
  return [...new Set(neighbors)];
}

async function detachChildren(operation: Operation, shape: Shape, ids: string[]): Promise<void> {
  const { link, parent, child, position } = shape;
  const type = `${shape.node.id.type}[]`;
  await execute(operation, (bind) => {
    const all = `${bind(ids, type)}::${type}`;
    const place = position
      ? `${lastPosition(shape, position, 'is null')} + row_number() over (order by l.${parent.sql}, l.${position.sql})`
      : 'null';
    const orphans =
      `select l.${child.sql} as id, ${place} as position from ${link.sql} l ` +
      `where l.${parent.sql} = any(${all}) and l.${child.sql} not in (select unnest(${all}))`;
    const changes = [`${parent.sql} = null`, ...(position ? [`${position.sql} = orphan.position`] : [])];
    return `update ${link.sql} l set ${changes.join(', ')} from (${orphans}) orphan where l.${child.sql} = orphan.id`;
  });
}
