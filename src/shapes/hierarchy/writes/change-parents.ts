import { StemmaError } from '../../../core/errors/stemma-error';
import { resolveNamedRefs } from '../../../core/loaders/resolve-refs';
import { joinId } from '../../../core/metadata/table';
import type { Operation } from '../../../core/operation/operation';
import type { Position, Ref } from '../../../core/schema/input-types';
import { allOf, join, sql } from '../../../core/sql/sql';
import { deleteRows, updateRows } from '../../shared/change-rows';
import { insertRow } from '../../shared/insert-row';
import { updateRow } from '../../shared/update-row';
import { hasChild, hasParent, parentOrder, rootsHaveRows, visibleLinks, type Shape } from '../shape';
import { findPosition } from './find-position';
import { lock } from './lock';
import { setParent } from './stored-parent';

/** The ends that a write changed. */
export interface Ends {
  record: string;
  oldParent?: string | null;
  newParent?: string | null;
}

export interface LinkInput {
  record: Ref;
  parent: Ref;
  position?: Position | null;
  /** Makes this parent the first. Needs the option `parentOrder`. */
  primary?: boolean | null;
  /** Other properties of the link entity. */
  values?: object;
}

export interface UpdateLinkInput {
  record: Ref;
  /** Without one, the row that marks the record as a root. */
  parent?: Ref | null;
  /** The properties of the link entity to set. */
  values: object;
}

export interface MoveInput {
  record: Ref;
  /** The parent to leave; by default the primary one. */
  from?: Ref | null;
  /** Null makes the record a root and drops all its parents. Left out, the record only changes its position. */
  to?: Ref | null;
  position?: Position | null;
}

const alreadyLinked = (): StemmaError => new StemmaError('ALREADY_LINKED', 'The record has this parent already.');
const notLinked = (): StemmaError => new StemmaError('NOT_FOUND', 'The record does not have this parent.');

async function isLinked(operation: Operation, shape: Shape, parent: string | null, child: string): Promise<boolean> {
  const where = allOf(hasParent(shape, parent), hasChild(shape, child));
  return (await operation.rows(sql`select from ${shape.link.sql} l where ${where}`)).length > 0;
}

export async function link(operation: Operation, shape: Shape, input: LinkInput): Promise<Ends> {
  const scope = await lock(operation, shape, [input.record, input.parent]);
  const { record, parent } = await resolveNamedRefs(operation, shape.node, {
    record: input.record,
    parent: input.parent,
  });
  if (await isLinked(operation, shape, parent, record)) throw alreadyLinked();
  const values: Record<string, unknown> = { ...input.values };
  const position = await findPosition(operation, shape, { parent, scope }, input.position);
  if (shape.position) values[shape.position.name] = shape.position.fromText(position!);
  if (input.primary && shape.rank) {
    const { rank, link: table } = shape;
    const [{ first }] = await operation.rows(
      sql`select min(l.${rank.sql}) - 1 as first from ${table.sql} l where ${hasChild(shape, record)}`,
    );
    if (first !== null) values[rank.name] = rank.fromText(first);
  }
  await insertRow(
    operation,
    shape.link,
    [
      [shape.parent, parent],
      [shape.child, record],
    ],
    values,
  );
  return { record, newParent: parent };
}

export async function unlink(operation: Operation, shape: Shape, input: { record: Ref; parent: Ref }): Promise<Ends> {
  await lock(operation, shape, [input.record]);
  const { record, parent } = await resolveNamedRefs(operation, shape.node, {
    record: input.record,
    parent: input.parent,
  });
  const view = await operation.view();
  const where = allOf(hasParent(shape, parent), hasChild(shape, record), view.showsRow(shape.link, 'l'));
  if ((await deleteRows(operation, shape.link, where)) === 0) throw notLinked();
  return { record, oldParent: parent };
}

/** Sets a link's own properties through MikroORM, so that its entity's hooks run. */
export async function setLinkValues(operation: Operation, shape: Shape, input: UpdateLinkInput): Promise<Ends> {
  const { link: table, position, integerPosition } = shape;
  const kept = [shape.parent, shape.child, !integerPosition && position].find(
    (column) => column && Reflect.get(input.values, column.name) !== undefined,
  );
  if (kept) throw new StemmaError('BAD_USER_INPUT', `Only a move changes the ${kept.name} of a link.`);
  await lock(operation, shape, [input.record]);
  const { record, parent = null } = await resolveNamedRefs(operation, shape.node, {
    record: input.record,
    parent: input.parent,
  });
  const view = await operation.view();
  const where = allOf(hasParent(shape, parent), hasChild(shape, record), view.showsRow(table, 'l'));
  const key = join(table.primary.map((column) => column.of('l')));
  const { rows } = await operation.run(sql`select ${key} from ${table.sql} l where ${where}`.statement());
  if (rows.length === 0) throw notLinked();
  for (const row of rows) await updateRow(operation, table, joinId(row), input.values);
  return { record, oldParent: parent, newParent: parent };
}

/** Rewrites one link, so its cost does not depend on what hangs below the record. */
export async function move(operation: Operation, shape: Shape, input: MoveInput): Promise<Ends> {
  const scope = await lock(operation, shape, [input.record, input.to]);
  const { record, from, to } = await resolveNamedRefs(operation, shape.node, {
    record: input.record,
    from: input.from,
    to: input.to,
  });
  const parents = await parentsOf(operation, shape, record);
  if (from != null && !parents.includes(from)) throw notLinked();
  const oldParent = from ?? parents.at(0) ?? null;
  const newParent = to === undefined ? oldParent : to;
  if (newParent !== null && newParent !== oldParent && parents.includes(newParent)) throw alreadyLinked();

  const position = await findPosition(operation, shape, { parent: newParent, scope, moving: record }, input.position);
  // Where a row without a parent marks a root, the link and the mark turn into each other and keep their own columns.
  const canMark = !!shape.parent.property.nullable;
  const keepsRow =
    newParent !== null || rootsHaveRows(shape) || (canMark && !(await isLinked(operation, shape, null, record)));
  const dropped = to === null ? parents.filter((parent) => parent !== oldParent || !keepsRow) : [];
  if (dropped.length > 0) {
    const isDropped = sql`l.${shape.parent.sql} in (select unnest(${shape.node.id.values(dropped)}))`;
    await deleteRows(operation, shape.link, allOf(hasChild(shape, record), isDropped));
  }
  if (keepsRow) {
    const moved =
      (oldParent !== null || canMark) && (await relink(operation, shape, { record, oldParent, newParent }, position));
    if (!moved && newParent !== null) {
      await insertRow(
        operation,
        shape.link,
        [
          [shape.parent, newParent],
          [shape.child, record],
        ],
        shape.position ? { [shape.position.name]: shape.position.fromText(position!) } : {},
      );
    }
  }
  return { record, oldParent, newParent };
}

/** The visible parents, the primary one first. */
export async function parentsOf(operation: Operation, shape: Shape, record: string): Promise<string[]> {
  const links = visibleLinks(shape, await operation.view());
  const rows = await operation.rows(sql`
    select l.${shape.parent.sql} as parent from ${links} l
    where ${hasChild(shape, record)} order by l.${parentOrder(shape).sql}`);
  return rows.flatMap(({ parent }) => parent ?? []);
}

async function relink(
  operation: Operation,
  shape: Shape,
  ends: Required<Ends>,
  position: string | undefined,
): Promise<boolean> {
  const { link: table, inline } = shape;
  const changes = [
    await setParent(operation, shape, ends.newParent),
    position !== undefined && sql`${shape.position!.sql} = ${shape.position!.value(position)}`,
  ];
  let where = allOf(hasChild(shape, ends.record), !inline && hasParent(shape, ends.oldParent));
  if (ends.oldParent === null && !rootsHaveRows(shape)) {
    // A root may be marked more than once, and only one of those rows can become the link.
    const key = join(table.primary.map((column) => column.of('l')));
    where = sql`(${key}) = (select ${key} from ${table.sql} l where ${where} order by ${key} limit 1)`;
  }
  return (await updateRows(operation, shape.link, changes, where)) > 0;
}
