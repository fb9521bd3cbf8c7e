import type { Operation } from '../../core/operation/operation';
import { NULL, sql, type Sql } from '../../core/sql/sql';
import { View } from '../../core/sql/view';
import { reach } from '../../core/sql/walk';
import { stepUp } from '../hierarchy/reads/steps';
import { hasChild, hasParent, type Shape } from '../hierarchy/shape';
import { hasHiddenChildren } from '../hierarchy/writes/hidden-rows';
import { setParent } from '../hierarchy/writes/stored-parent';
import { mayNot, updateRows } from '../shared/change-rows';

/**
 * Takes a record out of its chain, closes the gap, and puts it right after `previous`, or nowhere. Returns its old and
 * new neighbours. Needs the lock.
 */
export async function moveInChain(
  operation: Operation,
  shape: Shape,
  record: string,
  previous: string | null,
): Promise<string[]> {
  const { link, child, node } = shape;
  const followerOf = (id: string | null): Sql =>
    id === null ? NULL : sql`(select l.${child.sql} from ${link.sql} l where ${hasParent(shape, id)})`;
  const up = stepUp(shape, View.unfiltered);
  const self = node.id.value(record);
  const [{ oldPrevious, oldNext, newNext, inLoop }] = await operation.rows(sql`
    select (${up(self)}) as "oldPrevious", ${followerOf(record)} as "oldNext", ${followerOf(previous)} as "newNext",
      ${self} in (with recursive ${reach('above', node.id.sqlType, up(self), up)} select id from above) as "inLoop"`);
  if (await hasHiddenChildren(operation, shape, previous === null ? [record] : [record, previous]))
    throw mayNot(node, 'update');
  const neighbors = [...new Set([oldPrevious, oldNext, previous, newNext])].filter(
    (id): id is string => id !== null && id !== record,
  );
  if (previous === oldPrevious && (previous !== null || oldNext === null)) return neighbors;

  const setPrevious = async (id: string | null, to: string | null): Promise<void> => {
    if (id !== null) await updateRows(operation, link, [await setParent(operation, shape, to)], hasChild(shape, id));
  };
  // The unique index is checked row by row, and the guard after each statement, so the followers let go first.
  if (previous !== null) for (const follower of [oldNext, newNext]) await setPrevious(follower, null);
  await setPrevious(record, previous);
  // Closing the gap in a loop that got past the guards would only make a shorter loop.
  if (oldNext !== record) await setPrevious(oldNext, inLoop === 't' ? null : oldPrevious);
  if (previous !== null) await setPrevious(newNext, record);
  return neighbors;
}
