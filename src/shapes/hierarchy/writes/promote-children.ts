import type { Column } from '../../../core/metadata/column';
import type { Operation } from '../../../core/operation/operation';
import { allOf, hidden, join, NULL, sql, type Sql } from '../../../core/sql/sql';
import { changeRows } from '../../shared/change-rows';
import { childOrder, hasChild, hasParent, parentOrder, visibleLinks, type Shape } from '../shape';
import { stepWithin } from './decimals';
import { neighborPosition } from './hidden-rows';

/** One of the record's own links. Its children take the place between `position` and `nextPosition`. */
interface OwnLink {
  parent: string | null;
  position: string | null;
  nextPosition: string | null;
}

/** Hands a record's children to each of its parents, in the record's place and in their order. Needs the lock. */
export async function promoteChildren(operation: Operation, shape: Shape, record: string): Promise<void> {
  const { link, parent, position, node } = shape;
  const [{ count }] = await operation.query<{ count: string }>(
    sql`select count(*) from ${link.sql} l where ${hasParent(shape, record)}`,
  );
  if (count === '0') return;
  const [primary, ...others] = await ownLinks(operation, shape, record);
  // The links to the record become those to its primary parent, so the further parents copy them first.
  for (const own of others) await operation.rows(copyLinks(shape, own, heirs(shape, record, own, Number(count))));
  if (!primary) return;
  const changes = [
    sql`${parent.sql} = ${node.id.value(primary.parent)}`,
    position && sql`${position.sql} = heir.new_position`,
  ];
  await changeRows(operation, {
    table: link,
    action: 'update',
    where: isHeir(shape, record, primary),
    // The rows are found by their addresses, which takes one probe each whatever the planner expects.
    statement: (where) => sql`
      update ${link.sql} target set ${join(changes)}
      from (${heirs(shape, record, primary, Number(count), where)}) heir where target.ctid = heir.row_address`,
  });
}

/** A parent that the caller cannot see gets no children, so without a visible one they become roots. */
async function ownLinks(operation: Operation, shape: Shape, record: string): Promise<OwnLink[]> {
  const { parent, position } = shape;
  const view = await operation.view();
  const rows = await operation.rows(sql`
    select l.${parent.sql} as parent, ${position?.of('l') ?? NULL} as position
    from ${visibleLinks(shape, view)} l where ${hasChild(shape, record)} order by l.${parentOrder(shape).sql}`);
  const links: OwnLink[] = [];
  for (const row of rows.filter((own) => own.parent !== record)) {
    const next =
      position && neighborPosition(shape, view, { parent: row.parent }, '>', hidden(row.position, 'numeric'));
    const [following] = next ? await operation.rows(sql`select ${next} as position`) : [];
    links.push({ parent: row.parent, position: row.position, nextPosition: following?.position ?? null });
  }
  return links;
}

/** A condition that the link `l` leads from the record to a child that lacks the new parent; for a root, any other parent. */
function isHeir(shape: Shape, record: string, own: OwnLink): Sql {
  const { link, parent, child, node, inline } = shape;
  const isTaken = own.parent === null ? sql`<> l.${parent.sql}` : sql`= ${node.id.value(own.parent)}`;
  return allOf(
    hasParent(shape, record),
    !inline &&
      sql`not exists (
        select from ${link.sql} other where other.${child.sql} = l.${child.sql} and other.${parent.sql} ${isTaken} offset 0)`,
  );
}

function heirs(shape: Shape, record: string, own: OwnLink, count: number, where = isHeir(shape, record, own)): Sql {
  const step = own.position && hidden(stepWithin(own.position, own.nextPosition, count), 'numeric');
  const position = step
    ? sql`${hidden(own.position, 'numeric')} + row_number() over (order by l.${childOrder(shape).sql}) * ${step}`
    : NULL;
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
    select ${join(columns.map(valueOf))} from (${from}) heir order by heir.${childOrder(shape).sql}`;
}
