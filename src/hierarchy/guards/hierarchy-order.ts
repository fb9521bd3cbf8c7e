import type { Column } from '../../graph/column';
import { literal } from '../../graph/sql';
import { lockName, type Shape } from '../shape';
import { constraint, index, objectName, statementTriggers, trigger, triggerFunction } from './ddl';

/** The whole part of the last sibling's position, or 0. */
export function lastPosition({ link, parent }: Shape, position: Column, parentIs: string): string {
  return `coalesce((select floor(l.${position.sql}) from ${link.sql} l where l.${parent.sql} ${parentIs} order by l.${position.sql} desc limit 1), 0)`;
}

/** Siblings have distinct positions, and a link written without one goes last. */
export function orderGuards(shape: Shape, position: Column): string[] {
  const { link, parent, child } = shape;
  const name = objectName(link, parent, 'place');
  const [place, at] = [link.inSchema(name), position.sql];
  const movedWithoutPosition = `new.${at} = old.${at} and new.${parent.sql} is distinct from old.${parent.sql}`;
  return [
    `update ${link.sql} l set ${at} = s.n from (
  select ctid as address, row_number() over (partition by ${parent.sql} order by ${at}, ${child.sql}) as n from ${link.sql}) s
where l.ctid = s.address and exists (select from ${link.sql} group by ${parent.sql} having count(distinct ${at}) < count(*));`,
    constraint(
      link,
      objectName(link, parent, 'order'),
      `unique nulls not distinct (${parent.sql}, ${at}) include (${child.sql}) deferrable`,
    ),
    index(link, objectName(link, parent, 'roots'), `(${at}) include (${child.sql}) where ${parent.sql} is null`),
    triggerFunction(
      link,
      name,
      `begin
  -- A move that sets the position to its old value differs from one that leaves it out only in firing the first trigger.
  if tg_nargs = 1 or current_setting('stemma.position_given', true) = 'on' then
    perform set_config('stemma.position_given', case when tg_nargs = 1 then 'on' else 'off' end, true);
    return new;
  end if;
  perform stemma_lock(${literal(lockName(shape))});
  new.${at} := 1 + case when new.${parent.sql} is null
    then ${lastPosition(shape, position, 'is null')}
    else ${lastPosition(shape, position, `= new.${parent.sql}`)} end;
  return new;
end`,
    ),
    trigger(
      link,
      objectName(link, parent, 'place_insert'),
      `before insert on % for each row when (new.${at} is null)`,
      place,
    ),
    trigger(
      link,
      `${objectName(link, parent, 'place').slice(0, 60)}_1`,
      `before update of ${at} on % for each row when (${movedWithoutPosition})`,
      place,
      `'given'`,
    ),
    trigger(
      link,
      `${objectName(link, parent, 'place').slice(0, 60)}_2`,
      `before update on % for each row when (new.${at} is null or (${movedWithoutPosition}))`,
      place,
    ),
  ];
}

/** A record has a row without a parent exactly while it has no other. */
export function rootRowGuards(shape: Shape, position: Column): string[] {
  const { link, node, parent, child } = shape;
  const type = node.id.type;
  const [addName, keepName] = [objectName(link, parent, 'add_roots'), objectName(link, parent, 'keep_roots')];
  const hasLink = (id: string, where = 'true'): string =>
    `exists (select from ${link.sql} l where l.${child.sql} = ${id} and ${where} offset 0)`;
  const add = `if cardinality(ids) > 0 then
    perform stemma_lock(${literal(lockName(shape))});
    insert into ${link.sql} (${child.sql}, ${position.sql})
    select u.id, ${lastPosition(shape, position, 'is null')} + u.n from unnest(ids) with ordinality u(id, n);
  end if;`;
  const unlinkedIn = (rows: string): string =>
    `ids := array(select r.${node.id.sql} from ${rows} r where not ${hasLink(`r.${node.id.sql}`)} order by 1);`;
  return [
    index(link, objectName(link, parent, 'one_root'), `(${child.sql}) where ${parent.sql} is null`, true),
    `do $stemma$
#variable_conflict use_variable
declare ids ${type}[];
begin
  ${unlinkedIn(node.sql)}
  ${add}
end $stemma$;`,
    triggerFunction(
      link,
      addName,
      `declare ids ${type}[];
begin
  if tg_op = 'INSERT' then ${unlinkedIn('new_rows')}
  else ${unlinkedIn(node.sql)}
  end if;
  ${add}
  return null;
end`,
    ),
    ...statementTriggers(node, [link.meta.tableName, 'roots'], ['insert'], link.inSchema(addName)),
    trigger(
      link,
      objectName(link, parent, 'roots_truncate'),
      'after truncate on % for each statement',
      link.inSchema(addName),
    ),
    triggerFunction(
      link,
      keepName,
      `declare ids ${type}[];
begin
  if tg_op <> 'DELETE' then
    ids := array(select n.${child.sql} from new_rows n
      where ${hasLink(`n.${child.sql}`, `l.${parent.sql} is null`)} and ${hasLink(`n.${child.sql}`, `l.${parent.sql} is not null`)});
    if cardinality(ids) > 0 then delete from ${link.sql} l where l.${child.sql} = any(ids) and l.${parent.sql} is null; end if;
  end if;
  if tg_op <> 'INSERT' then
    ids := array(select o.${child.sql} from old_rows o
      where not ${hasLink(`o.${child.sql}`)} and exists (select from ${node.sql} r where r.${node.id.sql} = o.${child.sql} offset 0)
      group by 1 order by min(o.${position.sql}), 1);
    ${add}
  end if;
  return null;
end`,
    ),
    ...statementTriggers(link, [parent, 'roots'], ['insert', 'update', 'delete'], link.inSchema(keepName)),
  ];
}
