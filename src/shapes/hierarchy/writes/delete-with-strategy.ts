import { StemmaError } from '../../../core/errors/stemma-error';
import { resolveRefs } from '../../../core/loaders/resolve-refs';
import type { Operation } from '../../../core/operation/operation';
import { DeleteStrategy, type Ref } from '../../../core/schema/input-types';
import { allOf, sql } from '../../../core/sql/sql';
import { deleteRecords } from '../../record/delete-records';
import { cascaded } from '../reads/cascade';
import { childIsLive, hasParent, type Shape } from '../shape';
import { parentsOf } from './change-parents';
import { lockAll } from './lock';

/** Deletes a record of a hierarchy, and deals with its children as the strategy says. */
export async function deleteWithStrategy(
  operation: Operation,
  shape: Shape,
  ref: Ref,
  strategy: DeleteStrategy,
): Promise<{ deleted: string[]; parents: string[] }> {
  const { link, node } = shape;
  await lockAll(operation, node, ref);
  const [record] = await resolveRefs(operation, node, [ref]);
  const parents = await parentsOf(operation, shape, record);
  let deleted = [record];
  if (strategy === DeleteStrategy.RESTRICT) {
    const isChild = allOf(hasParent(shape, record), childIsLive(shape));
    const children = await operation.rows(sql`select from ${link.sql} l where ${isChild} limit 1`);
    if (children.length > 0) {
      throw new StemmaError(
        'HAS_CHILDREN',
        'The record has children. Delete it with the strategy PROMOTE, DETACH or CASCADE.',
      );
    }
  } else if (strategy === DeleteStrategy.CASCADE) {
    const gone = cascaded(shape, await operation.view(), node.id.value(record));
    const rows = await operation.rows<{ id: string }>(sql`select id from (${gone}) gone order by id`);
    deleted = [record, ...rows.map(({ id }) => id).filter((id) => id !== record)];
  }
  await deleteRecords(operation, node, deleted, strategy === DeleteStrategy.PROMOTE ? shape : undefined);
  return { deleted, parents };
}
