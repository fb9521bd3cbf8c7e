import type { Operation } from '../../graph/operation';
import { View } from '../../graph/view';
import type { Shape } from '../shape';
import { reach, stepUp } from '../sql/walk';
import { execute, hasChild, hasParent } from './statements';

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
  const { link, parent, child, node } = shape;
  const [[oldPrevious, oldNext, newNext, inLoop]] = await execute(operation, (bind) => {
    const followerOf = (id: string | null): string =>
      id === null ? 'null' : `(select l.${child.sql} from ${link.sql} l where ${hasParent(shape, bind, id)})`;
    const up = stepUp(shape, View.unfiltered());
    const self = bind(record, node.id.type);
    const loops = `${self} in (with recursive ${reach('above', node.id.type, up(self), up)} select id from above)`;
    return `select (${up(self)}), ${followerOf(record)}, ${followerOf(previous)}, ${loops}`;
  });
  const neighbors = [...new Set([oldPrevious, oldNext, previous, newNext])].filter(
    (id): id is string => id !== null && id !== record,
  );
  if (previous === oldPrevious && (previous !== null || oldNext === null)) return neighbors;

  const setPrevious = async (id: string | null, to: string | null): Promise<void> => {
    if (id === null) return;
    await execute(
      operation,
      (bind) => `update ${link.sql} l set ${parent.sql} = ${bind(to, node.id.type)} where ${hasChild(shape, bind, id)}`,
    );
  };
  // The unique index is checked row by row, and the guard after each statement, so the followers let go first.
  if (previous !== null) for (const follower of [oldNext, newNext]) await setPrevious(follower, null);
  await setPrevious(record, previous);
  // Closing the gap in a loop that got past the guards would only make a shorter loop.
  if (oldNext !== record) await setPrevious(oldNext, inLoop === 't' ? null : oldPrevious);
  if (previous !== null) await setPrevious(newNext, record);
  return neighbors;
}
