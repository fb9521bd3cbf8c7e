import { StemmaError } from '../../../core/errors/stemma-error';
import { resolveRefs } from '../../../core/loaders/resolve-refs';
import { MAX_DECIMALS } from '../../../core/metadata/column';
import type { Operation } from '../../../core/operation/operation';
import type { Position } from '../../../core/schema/input-types';
import { allOf, hidden, sql, type Sql } from '../../../core/sql/sql';
import { hasChild, hasParent, visibleLinks, type Shape } from '../shape';
import { between, digitsOf } from './decimals';
import { neighborPosition } from './hidden-rows';

/** The positions on either side of a place among siblings. Null stands for the start or the end. */
interface Gap {
  low: string | null;
  high: string | null;
}

/**
 * The value of the position column for a place under a parent. `moving` is left out of the siblings. No other sibling
 * is ever renumbered, because open cursors hold their positions. Needs the lock.
 */
export async function findPosition(
  operation: Operation,
  shape: Shape,
  parent: string | null,
  position: Position | null | undefined,
  moving?: string,
): Promise<string | undefined> {
  const given = Object.values(position ?? {}).filter((value) => value != null).length;
  if (given > 1)
    throw new StemmaError('BAD_USER_INPUT', 'A position takes one of `before`, `after` and `index` at most.');
  if (!shape.position || (parent === null && !shape.inline && !shape.rootRows)) {
    if (given > 0)
      throw new StemmaError('BAD_USER_INPUT', 'These siblings have no order, so a position cannot be given.');
    return undefined;
  }
  const { low, high } = await findGap(operation, shape, parent, position ?? {}, moving);
  const value = between(low, high);
  if (digitsOf(value) <= MAX_DECIMALS) return value;
  throw new StemmaError(
    'LIMIT_EXCEEDED',
    'So many records were put into this one gap that it has no room left. Choose another position.',
  );
}

async function findGap(
  operation: Operation,
  shape: Shape,
  parent: string | null,
  { before, after, index }: Position,
  moving?: string,
): Promise<Gap> {
  const view = await operation.view();
  const position = shape.position!.of('l');
  const siblings = sql`
    select ${position} as position from ${visibleLinks(shape, view)} l
    where ${allOf(hasParent(shape, parent), !!moving && sql`not ${hasChild(shape, moving)}`)}`;
  const gapBeside = async (anchor: Sql, side: '<' | '>'): Promise<Gap | undefined> => {
    const neighbor = neighborPosition(shape, view, { parent, moving }, side, sql`anchor.position`);
    const [row] = await operation.rows(sql`select anchor.position, ${neighbor} as neighbor from (${anchor}) anchor`);
    return (
      row && (side === '<' ? { low: row.neighbor, high: row.position } : { low: row.position, high: row.neighbor })
    );
  };

  const sibling = before ?? after;
  if (sibling) {
    const [id] = await resolveRefs(operation, shape.node, [sibling]);
    const gap = await gapBeside(sql`${siblings} and ${hasChild(shape, id)} offset 0`, before ? '<' : '>');
    if (gap) return gap;
    const reason = id === moving ? 'the record itself' : 'a record that is not among the siblings';
    throw new StemmaError('BAD_USER_INPUT', `The position's \`${before ? 'before' : 'after'}\` names ${reason}.`);
  }
  if (index != null) {
    if (index < 0) throw new StemmaError('BAD_USER_INPUT', "The position's `index` cannot be negative.");
    const gap = await gapBeside(sql`${siblings} order by ${position} offset ${hidden(index, 'bigint')} limit 1`, '<');
    if (gap) return gap;
  }
  const [{ last }] = await operation.rows(
    sql`select ${neighborPosition(shape, view, { parent, moving }, '<')} as last`,
  );
  return { low: last, high: null };
}
