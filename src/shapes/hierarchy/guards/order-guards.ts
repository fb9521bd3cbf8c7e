import type { Guard } from '../../../core/engine/declaration';
import type { Column } from '../../../core/metadata/column';
import { allOf, identifier, join, literal, sql, type Sql } from '../../../core/sql/sql';
import { constraint, index, objectName, statementTriggers, trigger, triggerFunction } from '../../shared/guard';
import { sameScope, scopeOf } from '../scope';
import { lockName, rootScope, type Shape } from '../shape';
import { nearestPosition } from './hidden-row-guards';
import { recordsAmong, takeLock } from './take-lock';

/** The whole part of the last sibling's position, or 0. With a scope, they are the siblings of the row `new`. */
function lastPosition(shape: Shape, parentIs: Sql): Sql {
  const isSibling = allOf(sql`l.${shape.parent.sql} ${parentIs}`, sameScope(rootScope(shape), 'l', 'new'));
  return sql`coalesce(floor((${nearestPosition(shape, isSibling, '<')})), 0)`;
}

/** The constraint that keeps positions apart. With a scope, it replaces the one that held all roots apart. */
function distinctPositions(shape: Shape, position: Sql): Guard[] {
  const { link, parent, child } = shape;
  const scope = rootScope(shape);
  const name = (...parts: (string | Column)[]): string => objectName(link, parent, ...parts);
  const columns = join([parent.sql, position, ...scope.map((column) => column.sql)]);
  const unique = constraint(
    link,
    name('order', ...scope),
    sql`unique nulls not distinct (${columns}) include (${child.sql}) deferrable`,
  );
  return scope.length > 0
    ? [{ sql: sql`alter table ${link.sql} drop constraint if exists ${identifier(name('order'))};` }, unique]
    : [unique, index(link, name('roots'), sql`(${position}) include (${child.sql}) where ${parent.sql} is null`)];
}

/** Siblings have distinct positions, and a link written without one goes last. */
export function orderGuards(shape: Shape, column: Column): Guard[] {
  const { link } = shape;
  const [parent, child, position] = [shape.parent.sql, shape.child.sql, column.sql];
  const name = (purpose: string): string => objectName(link, shape.parent, purpose);
  const place = link.inSchema(name('place'));
  const scope = rootScope(shape);
  const siblings = join([parent, ...scope.map((part) => part.sql)]);
  // A tree that goes to another scope keeps its order, but its root has new siblings.
  const rootScopeOf = (row: string): Sql => sql`row(${join(scopeOf(scope, row))})`;
  const newParent = sql`new.${parent} is distinct from old.${parent}`;
  const newSiblings =
    scope.length > 0
      ? sql`(${newParent} or new.${parent} is null and ${rootScopeOf('new')} is distinct from ${rootScopeOf('old')})`
      : newParent;
  const keepsPosition = sql`new.${position} = old.${position} and ${newSiblings}`;
  const placed = shape.inline ? sql`(select new.*) r` : recordsAmong(shape, sql`array[new.${child}]`);
  return [
    {
      sql: sql`update ${link.sql} l set ${position} = numbered.number
from (
  select ctid as address, row_number() over (partition by ${siblings} order by ${position}, ${child}) as number
  from ${link.sql}
) numbered
where l.ctid = numbered.address
  and exists (select from ${link.sql} group by ${siblings} having count(distinct ${position}) < count(*));`,
    },
    ...distinctPositions(shape, position),
    triggerFunction(
      link,
      name('place'),
      sql`begin
  -- A move that keeps its old position either left the column out, and should go last, or set it to the same value on
  -- purpose. Only a trigger "of" that column can tell, so one fires first and leaves a note for the second.
  if tg_nargs = 1 or current_setting('stemma.position_given', true) = 'on' then
    perform set_config('stemma.position_given', case when tg_nargs = 1 then 'on' else 'off' end, true);
    return new;
  end if;
  ${takeLock(shape, placed)}
  new.${position} := 1 + case when new.${parent} is null
    then ${lastPosition(shape, sql`is null`)}
    else ${lastPosition(shape, sql`= new.${parent}`)} end;
  return new;
end`,
    ),
    trigger(name('place_insert'), sql`before insert on ${link.sql} for each row when (new.${position} is null)`, place),
    trigger(
      `${name('place').slice(0, 60)}_1`,
      sql`before update of ${position} on ${link.sql} for each row when (${keepsPosition})`,
      place,
      literal('given'),
    ),
    trigger(
      `${name('place').slice(0, 60)}_2`,
      sql`before update on ${link.sql} for each row when (new.${position} is null or (${keepsPosition}))`,
      place,
    ),
  ];
}

/** A record has a link row without a parent exactly while it has no other. That row holds its place among the roots. */
export function rootRowGuards(shape: Shape, column: Column): Guard[] {
  const { link, node } = shape;
  const [parent, child, position, id] = [shape.parent.sql, shape.child.sql, column.sql, node.id.sql];
  const name = (purpose: string): string => objectName(link, shape.parent, purpose);
  const hasLink = (record: Sql, where?: Sql): Sql =>
    sql`exists (select from ${link.sql} l where ${allOf(sql`l.${child} = ${record}`, where)} offset 0)`;
  const unlinkedIn = (rows: Sql): Sql =>
    sql`array(select r.${id} from ${rows} r where not ${hasLink(sql`r.${id}`)} order by 1)`;
  const addRootRows = sql`if cardinality(ids) > 0 then
    perform ${link.shared('stemma_lock')}(${literal(lockName(shape))});
    insert into ${link.sql} (${child}, ${position})
    select root.id, ${lastPosition(shape, sql`is null`)} + root.number
    from unnest(ids) with ordinality root(id, number);
  end if;`;
  return [
    index(link, name('one_root'), sql`(${child}) where ${parent} is null`, true),
    {
      sql: sql`do $stemma$
#variable_conflict use_variable
declare ids ${node.id.sqlType}[] := ${unlinkedIn(node.sql)};
begin
  ${addRootRows}
end $stemma$;`,
    },
    triggerFunction(
      link,
      name('add_roots'),
      sql`declare ids ${node.id.sqlType}[];
begin
  if tg_op = 'INSERT' then ids := ${unlinkedIn(sql`new_rows`)};
  else ids := ${unlinkedIn(node.sql)};
  end if;
  ${addRootRows}
  return null;
end`,
    ),
    ...statementTriggers(node, [link.meta.tableName, 'roots'], ['insert'], link.inSchema(name('add_roots'))),
    trigger(
      name('roots_truncate'),
      sql`after truncate on ${link.sql} for each statement`,
      link.inSchema(name('add_roots')),
    ),
    triggerFunction(
      link,
      name('keep_roots'),
      sql`declare ids ${node.id.sqlType}[];
begin
  if tg_op <> 'DELETE' then
    ids := array(
      select added.${child} from new_rows added
      where ${hasLink(sql`added.${child}`, sql`l.${parent} is null`)}
        and ${hasLink(sql`added.${child}`, sql`l.${parent} is not null`)});
    if cardinality(ids) > 0 then
      delete from ${link.sql} l where l.${child} = any(ids) and l.${parent} is null;
    end if;
  end if;
  if tg_op <> 'INSERT' then
    ids := array(
      select removed.${child} from old_rows removed
      where not ${hasLink(sql`removed.${child}`)}
        and exists (select from ${node.sql} r where r.${id} = removed.${child} offset 0)
      group by 1 order by min(removed.${position}), 1);
    ${addRootRows}
  end if;
  return null;
end`,
    ),
    ...statementTriggers(
      link,
      [shape.parent, 'roots'],
      ['insert', 'update', 'delete'],
      link.inSchema(name('keep_roots')),
    ),
  ];
}
