import { StemmaError } from '../../graph/errors';
import type { Operation } from '../../graph/operation';
import { resolveRefs } from '../../graph/refs';
import { allOf } from '../../graph/sql';
import type { Position } from '../../graph/types/inputs';
import { visibleLinks, type Shape } from '../shape';
import { between, digitsOf } from './decimals';
import { execute, hasChild, hasParent, type Bind } from './statements';

/** Beyond this a position is too long to be worth keeping. Only inserts that zigzag into one gap get there. */
const MAX_DIGITS = 300;

type Gap = [low: string | null, high: string | null];

/** The value of the position column for a place under a parent. `moving` is left out of the siblings. Needs the lock. */
export async function place(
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
  const gap = await findGap(operation, shape, parent, position ?? {}, moving);
  const value = between(...gap);
  if (digitsOf(value) <= MAX_DIGITS) return value;
  await spreadOut(operation, shape, parent, value);
  return between(...(await findGap(operation, shape, parent, position ?? {}, moving)));
}

async function findGap(
  operation: Operation,
  shape: Shape,
  parent: string | null,
  { before, after, index }: Position,
  moving?: string,
): Promise<Gap> {
  const position = `l.${shape.position!.sql}`;
  const siblings = (bind: Bind, from: string, where?: string): string =>
    `select ${position} from ${from} l where ${allOf(hasParent(shape, bind, parent), !!moving && `not ${hasChild(shape, bind, moving)}`, where)}`;
  // Hidden siblings hold positions too, so neighbours are looked for among all links.
  const nearest = (bind: Bind, side: '<' | '>', to?: string): string =>
    `(${siblings(bind, shape.link.sql, to && `${position} ${side} ${to}`)} order by ${position} ${side === '<' ? 'desc' : ''} limit 1)`;

  const neighbor = before ?? after;
  if (neighbor) {
    const [id] = await resolveRefs(operation, shape.node, [neighbor]);
    const [row] = await execute(operation, (bind) => {
      const anchor = `(${siblings(bind, shape.link.sql, hasChild(shape, bind, id))} offset 0) a(position)`;
      return `select a.position, ${nearest(bind, before ? '<' : '>', 'a.position')} from ${anchor}`;
    });
    if (row) return before ? [row[1], row[0]] : [row[0], row[1]];
    const reason = id === moving ? 'the record itself' : 'a record that is not among the siblings';
    throw new StemmaError('BAD_USER_INPUT', `The position's \`${before ? 'before' : 'after'}\` names ${reason}.`);
  }
  if (index != null) {
    if (index < 0) throw new StemmaError('BAD_USER_INPUT', "The position's `index` cannot be negative.");
    const visible = visibleLinks(shape, await operation.view());
    const [row] = await execute(operation, (bind) => {
      const anchor = `(${siblings(bind, visible)} order by ${position} offset ${bind(index, 'bigint')} limit 1) a(position)`;
      return `select ${nearest(bind, '<', 'a.position')}, a.position from ${anchor}`;
    });
    if (row) return [row[0], row[1]];
  }
  const [[last]] = await execute(operation, (bind) => `select ${nearest(bind, '<')}`);
  return [last, null];
}

/** Gives short, evenly spaced positions to the siblings between the two whole numbers around `crowded`. */
async function spreadOut(operation: Operation, shape: Shape, parent: string | null, crowded: string): Promise<void> {
  const { link, child } = shape;
  const position = shape.position!.sql;
  await execute(operation, (bind) => {
    const base = `floor(${bind(crowded, 'numeric')})`;
    const spaced =
      `select l.${child.sql} as child, round(${base} + row_number() over (order by l.${position}) / (count(*) over () + 1.0), ` +
      `length((count(*) over ())::text) + 3) as position from ${link.sql} l ` +
      `where ${hasParent(shape, bind, parent)} and l.${position} > ${base} and l.${position} < ${base} + 1`;
    return `update ${link.sql} l set ${position} = s.position from (${spaced}) s where ${hasParent(shape, bind, parent)} and l.${child.sql} = s.child`;
  });
}
