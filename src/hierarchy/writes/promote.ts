import type { Column } from '../../graph/column';
import type { Operation } from '../../graph/operation';
import { allOf } from '../../graph/sql';
import { childOrder, parentOrder, type Shape } from '../shape';
import { stepWithin } from './decimals';
import { execute, hasChild, hasParent, type Bind } from './statements';

/** One of the record's own links: the children take its place. */
interface Place {
  parent: string | null;
  position: string | null;
  nextPosition: string | null;
}

/** Hands a record's children to each of its parents, in the record's place and in their order. Needs the lock. */
export async function promoteChildren(operation: Operation, shape: Shape, record: string): Promise<void> {
  const { link } = shape;
  const [[count]] = await execute(
    operation,
    (bind) => `select count(*) from ${link.sql} l where ${hasParent(shape, bind, record)}`,
  );
  if (count === '0') return;
  const [primary, ...others] = await placesOf(operation, shape, record);
  // The links to the record become those to its primary parent, so the further parents copy them first.
  for (const place of others) {
    await execute(operation, (bind) => copyLinks(shape, bind, place, heirs(shape, bind, record, place, Number(count))));
  }
  if (!primary) return;
  await execute(operation, (bind) => {
    const changes = [`${shape.parent.sql} = ${bind(primary.parent, shape.node.id.type)}`];
    if (shape.position) changes.push(`${shape.position.sql} = heir.new_position`);
    // Found by row address, which takes one probe each whatever the planner expects.
    const from = heirs(shape, bind, record, primary, Number(count));
    return `update ${link.sql} target set ${changes.join(', ')} from (${from}) heir where target.ctid = heir.row_address`;
  });
}

async function placesOf(operation: Operation, shape: Shape, record: string): Promise<Place[]> {
  const { link, parent, position } = shape;
  const next = (sameParent: string): string =>
    `(select n.${position!.sql} from ${link.sql} n where n.${parent.sql} ${sameParent} and n.${position!.sql} > l.${position!.sql} order by 1 limit 1)`;
  const positions = position
    ? `l.${position.sql}, case when l.${parent.sql} is null then ${next('is null')} else ${next(`= l.${parent.sql}`)} end`
    : 'null, null';
  const rows = await execute(
    operation,
    (bind) =>
      `select l.${parent.sql}, ${positions} from ${link.sql} l where ${hasChild(shape, bind, record)} order by l.${parentOrder(shape).sql}`,
  );
  return rows
    .filter(([id]) => id !== record)
    .map(([id, own, following]) => ({ parent: id, position: own, nextPosition: following }));
}

/** The record's links to children that do not have this place's parent yet; for a root, that have no other parent. */
function heirs(shape: Shape, bind: Bind, record: string, place: Place, count: number): string {
  const { link, parent, child, node } = shape;
  const other = (): string => (place.parent === null ? `<> l.${parent.sql}` : `= ${bind(place.parent, node.id.type)}`);
  const unlinked =
    !shape.inline &&
    `not exists (select from ${link.sql} o where o.${child.sql} = l.${child.sql} and o.${parent.sql} ${other()} offset 0)`;
  const position = place.position
    ? `${bind(place.position, 'numeric')} + row_number() over (order by l.${childOrder(shape).sql}) * ${bind(stepWithin(place.position, place.nextPosition, count), 'numeric')}`
    : 'null';
  return `select l.*, l.ctid as row_address, ${position} as new_position from ${link.sql} l where ${allOf(hasParent(shape, bind, record), unlinked)}`;
}

function copyLinks(shape: Shape, bind: Bind, place: Place, from: string): string {
  const valueOf = (column: Column): string | undefined => {
    if (column === shape.parent) return bind(place.parent, shape.node.id.type);
    if (column === shape.position) return 'heir.new_position';
    if (column === shape.rank) return undefined;
    if (column === shape.child || !column.property.primary) return `heir.${column.sql}`;
    return column.type === 'uuid' || column.type === 'text' ? 'gen_random_uuid()' : undefined;
  };
  const values = [...shape.link.columns.values()]
    .map((column) => [column.sql, valueOf(column)])
    .filter(([, value]) => value);
  return (
    `insert into ${shape.link.sql} (${values.map(([name]) => name).join(', ')}) ` +
    `select ${values.map(([, value]) => value).join(', ')} from (${from}) heir order by heir.${childOrder(shape).sql}`
  );
}
