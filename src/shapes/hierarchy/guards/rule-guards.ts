import type { Guard } from '../../../core/engine/declaration';
import type { Table } from '../../../core/metadata/table';
import { allOf, join, literal, NOTHING, sql, type Sql } from '../../../core/sql/sql';
import { View } from '../../../core/sql/view';
import { reach } from '../../../core/sql/walk';
import { objectName, statementTriggers, trigger, triggerFunction } from '../../shared/guard';
import { stepDown, stepUp } from '../reads/steps';
import { lockName, type Shape } from '../shape';

/** What an error calls each of these records. Whoever reads it may not see every row, and then gets only ids. */
function labelsOf({ node }: Shape, ids: Sql): Sql {
  const column = Object.keys(node.meta.filters).length === 0 && node.label;
  if (!column) return ids;
  return sql`array(
      select coalesce((select r.${column.sql}::text from ${node.sql} r where r.${node.id.sql} = member.id::${node.id.sqlType}), member.id)
      from unnest(${ids}) member(id))`;
}

/** A query for up to `most` loops in the whole hierarchy, as the column `ids`. */
export function allLoops({ link, parent, child }: Shape, most: number): Sql {
  return sql`
    select ${link.shared('stemma_find_loops')}(parents, children, ${literal(most)}) as ids from (
      select array_agg(l.${parent.sql}::text) as parents, array_agg(l.${child.sql}::text) as children
      from ${link.sql} l where l.${parent.sql} is not null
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
  const { link, node, parent, inline } = shape;
  const name = objectName(link, parent, 'check');
  const writes = inline ? sql`update of ${parent.sql}` : sql`insert or update or delete`;
  return [
    {
      sql: sql`do $stemma$ begin
  ${requireAllRows(link)}
  perform ${link.shared('stemma_refuse_loop')}(${literal(node.name)}, ids, ${labelsOf(shape, sql`ids`)})
  from (${allLoops(shape, 1)}) loops;
end $stemma$;`,
    },
    trigger(
      objectName(link, parent, 'lock'),
      sql`before ${writes} on ${link.sql} for each statement`,
      link.shared('stemma_take_lock'),
      literal(lockName(shape)),
    ),
    triggerFunction(link, name, checkBody(shape)),
    ...statementTriggers(link, [parent, 'check'], ['insert', 'update'], link.inSchema(name)),
  ];
}

function requireAllRows({ regclass }: Table): Sql {
  return sql`if row_security_active(${regclass}) then
    raise insufficient_privilege using constraint = 'stemma_sees_all_rows', message = format(
      'Row-level security hides rows of %s from %s, who owns its guards, so they could miss a loop. '
      'Run their script as a role with BYPASSRLS, or as the owner of a table that does not FORCE ROW LEVEL SECURITY.',
      ${regclass}, current_user);
  end if;`;
}

function checkBody(shape: Shape): Sql {
  const { link, parent, child, node, maxParents } = shape;
  const type = node.id.sqlType;
  const columns = join(
    [parent, child, ...(maxParents?.where.map(([column]) => column) ?? [])].map((column) => column.of('l')),
  );
  const linksIn = (rows: Sql): Sql => sql`select ${columns} from ${rows} l where l.${parent.sql} is not null`;
  const up = stepUp(shape, View.unfiltered);
  return sql`declare
  new_parents ${type}[];
  new_children ${type}[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(l.${parent.sql}), array_agg(l.${child.sql}) into new_parents, new_children
    from (${linksIn(sql`new_rows`)}) l;
  else
    select array_agg(l.${parent.sql}), array_agg(l.${child.sql}) into new_parents, new_children
    from (${linksIn(sql`new_rows`)} except ${linksIn(sql`old_rows`)}) l;
  end if;
  if new_parents is null then return null; end if;
  ${requireAllRows(link)}
  perform stemma_lock(${literal(lockName(shape))});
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
