import { identifier, join, raw, sql, type Sql } from '../../../core/sql/sql';
import type { Shape } from '../../hierarchy/shape';
import type { StoredColumn } from './stored-columns';

// The first release did not record the rows that hold the positions of roots as they came and went. Which records
// were roots follows from the other links. Their positions are known as long as their rows lasted.

/** A position for a root whose own is lost: after the older ones among `roots`, which is where a new root goes. */
export function positionByAge({ node, child, position }: Shape, roots: Sql, id: Sql): Sql {
  const number = node.id.type === 'bigint' ? id : sql`hashtext(${id}::text)::bigint + 2147483649`;
  return sql`(
    select coalesce(max(older.${position!.sql}), -1e9) + (${number}) * 1e-19
    from ${roots} older where older.${child.sql} < ${id})`;
}

/** The links of a moment with the right root rows, given the `links` and `records` that history tells of. */
export function withDerivedRoots(shape: Shape, columns: StoredColumn[], links: Sql, records: Sql): Sql {
  const { parent, child, position, rank } = shape;
  const id = shape.node.id.of('record');
  const isRoot = (record: Sql): Sql => sql`not exists (
    select from ${links} above where above.${child.sql} = ${record} and above.${parent.sql} is not null offset 0)`;
  const roots = sql`(select * from ${links} root where root.${parent.sql} is null and ${isRoot(child.of('root'))})`;
  const valueOf = ({ name, type }: StoredColumn): Sql => {
    const known = sql`known.${identifier(name)}`;
    if (name === parent.fieldName) return sql`null::${raw(type)}`;
    if (name === child.fieldName) return sql`${id}::${raw(type)}`;
    if (name === position!.fieldName) return sql`coalesce(${known}, ${positionByAge(shape, roots, id)}::${raw(type)})`;
    return name === rank?.fieldName ? sql`coalesce(${known}, 0::${raw(type)})` : known;
  };
  const names = join(columns.map(({ name }) => identifier(name)));
  return sql`(
    select ${names} from (
      select *, false as stemma_is_root from ${links} linked
      union all
      select ${join(columns.map(valueOf))}, true
      from ${records} record
      left join lateral (
        select * from ${links} own where own.${child.sql} = ${id} order by own.${(shape.age ?? position!).sql} limit 1
      ) known on true
      where ${isRoot(id)}
    ) links where stemma_is_root or ${parent.sql} is not null)`;
}
