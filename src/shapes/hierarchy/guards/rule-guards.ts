import type { Guard } from '../../../core/engine/declaration';
import { allOf, join, literal, NOTHING, sql, type Sql } from '../../../core/sql/sql';
import { View } from '../../../core/sql/view';
import { reach } from '../../../core/sql/walk';
import { objectName, statementTriggers, trigger, triggerFunction } from '../../shared/guard';
import { stepDown, stepUp } from '../reads/steps';
import { lockName, pointsAt, visibleLinks, type Shape } from '../shape';
import { recordsAmong, requireAllRows, takeLock } from './take-lock';

/** What an error calls each of these records. Whoever reads it may not see every row, and then gets only ids. */
function labelsOf({ node }: Shape, ids: Sql): Sql {
  const column = Object.keys(node.meta.filters).length === 0 && node.label;
  if (!column) return ids;
  return sql`array(
      select coalesce((select r.${column.sql}::text from ${node.sql} r where r.${node.id.sql} = member.id::${node.id.sqlType}), member.id)
      from unnest(${ids}) member(id))`;
}

/** A query for up to `most` loops in the whole hierarchy, as the column `ids`. */
export function allLoops(shape: Shape, most: number): Sql {
  const { link, parent, child } = shape;
  return sql`
    select ${link.shared('stemma_find_loops')}(parents, children, ${literal(most)}) as ids from (
      select array_agg(l.${parent.sql}::text) as parents, array_agg(l.${child.sql}::text) as children
      from ${visibleLinks(shape, View.unfiltered)} l where l.${parent.sql} is not null
    ) links`;
}

/** A condition on the link `l`: it counts towards `maxParents`. */
export function countsAsParent({ parent, maxParents }: Shape): Sql {
  return allOf(
    sql`l.${parent.sql} is not null`,
    ...maxParents!.where.map(([column, value]) => sql`l.${column.sql} = ${literal(value)}`),
  );
}

/** Writers take the lock, and then a check runs once for their statement. It costs as much as the new links have ancestors. */
export function ruleGuards(shape: Shape): Guard[] {
  const { link, node, parent, inline, references, scope } = shape;
  const name = objectName(link, parent, 'check');
  const writes = inline ? sql`update of ${join([parent.sql, references?.sql])}` : sql`insert or update or delete`;
  const lockFirst = trigger(
    objectName(link, parent, 'lock'),
    sql`before ${writes} on ${link.sql} for each statement`,
    link.shared('stemma_take_lock'),
    literal(lockName(shape)),
  );
  return [
    {
      sql: sql`do $stemma$ begin
  ${requireAllRows(link)}
  perform ${link.shared('stemma_refuse_loop')}(${literal(node.name)}, ids, ${labelsOf(shape, sql`ids`)})
  from (${allLoops(shape, 1)}) loops;
end $stemma$;`,
    },
    // Which scopes a statement writes to is known only afterwards, so there the check is the first to take a lock.
    ...(scope.length === 0 ? [lockFirst] : []),
    triggerFunction(link, name, checkBody(shape)),
    ...statementTriggers(link, [parent, 'check'], ['insert', 'update'], link.inSchema(name)),
  ];
}

function checkBody(shape: Shape): Sql {
  const { link, parent, child, node, maxParents, references, scope } = shape;
  const type = node.id.sqlType;
  // A record with a new key may have gained children, so its own link counts as new.
  const key = references ? [references, ...scope] : [];
  const columns = join(
    [parent, child, ...key, ...(maxParents?.where.map(([column]) => column) ?? [])].map((column) => column.of('l')),
  );
  const linksIn = (rows: Sql): Sql => sql`select ${columns} from ${rows} l where l.${parent.sql} is not null`;
  const parentId = references
    ? sql`(select ${node.id.of('above')} from ${node.sql} above where ${pointsAt(shape, 'l', 'above')})`
    : parent.of('l');
  const up = stepUp(shape, View.unfiltered);
  return sql`declare
  new_parents ${type}[];
  new_children ${type}[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(${parentId}), array_agg(l.${child.sql}) into new_parents, new_children
    from (${linksIn(sql`new_rows`)}) l;
  else
    select array_agg(${parentId}), array_agg(l.${child.sql}) into new_parents, new_children
    from (${linksIn(sql`new_rows`)} except ${linksIn(sql`old_rows`)}) l;
  end if;
  if new_parents is null then return null; end if;
  ${requireAllRows(link)}
  ${takeLock(shape, recordsAmong(shape, sql`new_children`))}
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) added(parent, child)
    where exists (${stepDown(shape, View.unfiltered)(sql`added.child`)} offset 0)
  ), ${reach('above', type, sql`select parent from suspects`, up)}
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (
    select array_agg(step.id::text) as parents, array_agg(above.id::text) as children
    from above cross join lateral (${up(sql`above.id`)} offset 0) step
  ) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    ${withholdUnderRowSecurity(shape)}
    perform stemma_refuse_loop(${literal(node.name)}, culprits, ${labelsOf(shape, sql`culprits`)});
  end if;${maxParents ? parentCountCheck(shape, literal(maxParents.count)) : NOTHING}
  return null;
end`;
}

/** This function sees every row, but the writer who gets its error may not, so the error names none. */
function withholdUnderRowSecurity({ node, link }: Shape): Sql {
  return sql`if exists (select from pg_class where oid in (${node.regclass}, ${link.regclass}) and relrowsecurity) then
      culprits := '{}';
    end if;`;
}

function parentCountCheck(shape: Shape, count: Sql): Sql {
  const { link, child, node } = shape;
  return sql`
  select array[added.id::text] into culprits from unnest(new_children) added(id)
  where (select count(*) from ${link.sql} l where l.${child.sql} = added.id and ${countsAsParent(shape)}) > ${count} limit 1;
  if culprits is not null then
    ${withholdUnderRowSecurity(shape)}
    raise check_violation using
      message = format('%s cannot have more than ${count} such parents', coalesce((${labelsOf(shape, sql`culprits`)})[1], 'A record')),
      constraint = 'stemma_max_parents',
      detail = json_build_object('type', ${literal(node.name)}, 'ids', culprits, 'names', ${labelsOf(shape, sql`culprits`)}, 'limit', ${count});
  end if;`;
}
