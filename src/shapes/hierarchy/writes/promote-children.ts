import type { Column } from '../../../core/metadata/column';
import type { Operation } from '../../../core/operation/operation';
import { allOf, hidden, join, NULL, sql, type Sql } from '../../../core/sql/sql';
import type { RowChange } from '../../shared/change-rows';
import type { ScopeValues } from '../scope';
import {
  childIsLive,
  childOrderOf,
  hasChild,
  hasParent,
  parentOrder,
  rootsHaveRows,
  visibleLinks,
  type Shape,
} from '../shape';
import { stepWithin } from './decimals';
import { neighborPosition } from './hidden-rows';
import { makeRoom } from './make-room';
import { setParent } from './stored-parent';

/** One of the record's own links. If it is among ordered siblings, the nth child gets the position `start + n * step`. */
interface OwnLink {
  parent: string | null;
  room?: { start: string; step: string };
}

/**
 * Hands a record's children to each of its parents, in the record's place and in their order. The last step is returned
 * for the caller to make, unless there is none. Needs the lock.
 */
export async function promoteChildren(
  operation: Operation,
  shape: Shape,
  record: string,
  scope: ScopeValues,
): Promise<RowChange | undefined> {
  const { link, position } = shape;
  const [{ count }] = await operation.query<{ count: string }>(
    sql`select count(*) from ${link.sql} l where ${allOf(hasParent(shape, record), childIsLive(shape))}`,
  );
  if (count === '0') return undefined;
  const [primary, ...others] = await ownLinks(operation, shape, record, scope, Number(count));
  // The links to the record become those to its primary parent, so the further parents copy them first.
  for (const own of others) await operation.rows(copyLinks(shape, own, heirs(shape, own, isHeir(shape, record, own))));
  if (!primary) return undefined;
  const changes = [
    await setParent(operation, shape, primary.parent),
    primary.room && sql`${position!.sql} = heir.new_position`,
  ];
  return {
    table: link,
    action: 'update',
    where: isHeir(shape, record, primary),
    // The rows are found by their addresses, which takes one probe each whatever the planner expects.
    statement: (where) => sql`
      update ${link.sql} target set ${join(changes)}
      from (${heirs(shape, primary, where)}) heir where target.ctid = heir.row_address`,
  };
}

/** A parent that the caller cannot see gets no children, so without a visible one they become roots. */
async function ownLinks(
  operation: Operation,
  shape: Shape,
  record: string,
  scope: ScopeValues,
  count: number,
): Promise<OwnLink[]> {
  const view = await operation.view();
  const rows = await operation.rows(sql`
    select l.${shape.parent.sql} as parent, ${shape.position?.of('l') ?? NULL} as position
    from ${visibleLinks(shape, view)} l where ${hasChild(shape, record)} order by l.${parentOrder(shape).sql}`);
  const real = rows.filter(({ parent }) => parent !== null);
  const links: OwnLink[] = [];
  // A row that marks a root counts once, and only for a record that has no parent.
  for (const { parent, position } of real.length > 0 ? real : rows.slice(0, 1)) {
    if (parent === record) continue;
    if (!shape.position || (parent === null && !rootsHaveRows(shape))) links.push({ parent });
    else if (shape.integerPosition) {
      const anchor = { id: record, position, side: 'before' } as const;
      const first = await makeRoom(operation, shape, { parent, scope, moving: record }, anchor, count);
      links.push({ parent, room: { start: String(first - 1n), step: '1' } });
    } else {
      const next = neighborPosition(shape, view, { parent, scope }, '>', hidden(position, 'numeric'));
      const [following] = await operation.rows(sql`select ${next} as position`);
      links.push({ parent, room: { start: position!, step: stepWithin(position!, following.position, count) } });
    }
  }
  return links;
}

/** A condition that the link `l` leads from the record to a child that lacks the new parent; for a root, any other link. */
function isHeir(shape: Shape, record: string, own: OwnLink): Sql {
  const { link, parent, child, node, inline } = shape;
  const isTaken = own.parent === null ? sql`is distinct from l.${parent.sql}` : sql`= ${node.id.value(own.parent)}`;
  return allOf(
    hasParent(shape, record),
    childIsLive(shape),
    !inline &&
      sql`not exists (
        select from ${link.sql} other where other.${child.sql} = l.${child.sql} and other.${parent.sql} ${isTaken} offset 0)`,
  );
}

function heirs(shape: Shape, { room }: OwnLink, where: Sql): Sql {
  const number = sql`row_number() over (order by ${join(childOrderOf(shape, 'l'))})`;
  const position = room ? sql`${hidden(room.start, 'numeric')} + ${number} * ${hidden(room.step, 'numeric')}` : NULL;
  return sql`select l.*, l.ctid as row_address, ${position} as new_position from ${shape.link.sql} l where ${where}`;
}

function copyLinks(shape: Shape, own: OwnLink, from: Sql): Sql {
  const valueOf = (column: Column): Sql | undefined => {
    if (column === shape.parent) return shape.node.id.value(own.parent);
    if (column === shape.position) return sql`heir.new_position`;
    if (column === shape.rank) return undefined;
    if (column === shape.child || !column.property.primary) return column.of('heir');
    return column.type === 'uuid' || column.type === 'text' ? sql`gen_random_uuid()` : undefined;
  };
  const columns = [...shape.link.columns.values()].filter(valueOf);
  return sql`
    insert into ${shape.link.sql} (${join(columns.map((column) => column.sql))})
    select ${join(columns.map(valueOf))} from (${from}) heir order by ${join(childOrderOf(shape, 'heir'))}`;
}
