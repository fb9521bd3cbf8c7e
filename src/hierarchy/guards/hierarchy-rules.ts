import { allOf, literal } from '../../graph/sql';
import { View } from '../../graph/view';
import { lockName, type Shape } from '../shape';
import { reach, stepDown, stepUp } from '../sql/walk';
import { objectName, statementTriggers, trigger, triggerFunction } from './ddl';

const view = View.unfiltered();

/** What an error calls a record. A filter may hide it from whoever reads the error, so filtered entities give only ids. */
export function labelOf({ node }: Shape, id: string): string {
  const { name, key } = node.traits;
  const column = Object.keys(node.meta.filters).length === 0 && (name ?? key);
  return column
    ? `coalesce((select r.${column.sql}::text from ${node.sql} r where r.${node.id.sql} = ${id}::${node.id.type}), ${id}::text)`
    : `${id}::text`;
}

export function labelsOf(shape: Shape, ids: string): string {
  return `array(select ${labelOf(shape, 'u.id')} from unnest(${ids}) u(id))`;
}

/** A query for up to `most` loops in the whole hierarchy, as the column `ids`. */
export function allLoops({ link, parent, child }: Shape, most: number): string {
  return `select stemma_find_loops(parents, children, ${most}) as ids from (
    select array_agg(l.${parent.sql}::text) as parents, array_agg(l.${child.sql}::text) as children from ${link.sql} l where l.${parent.sql} is not null) links`;
}

/** A condition on the link `l`: it counts towards `maxParents`. */
export function countsAsParent({ parent, maxParents }: Shape): string {
  return allOf(
    `l.${parent.sql} is not null`,
    ...maxParents!.where.map(([column, value]) => `l.${column.sql} = ${literal(value)}`),
  );
}

/** Lock, then check. The check runs once for a statement and costs as much as the new links have ancestors. */
export function ruleGuards(shape: Shape): string[] {
  const { link, parent, inline } = shape;
  const name = objectName(link, parent, 'check');
  const writes = inline ? `update of ${parent.sql}` : 'insert or update or delete';
  return [
    `do $stemma$ begin
  perform stemma_refuse_loop(${literal(shape.node.name)}, ids, ${labelsOf(shape, 'ids')}) from (${allLoops(shape, 1)}) loops;
end $stemma$;`,
    trigger(
      link,
      objectName(link, parent, 'lock'),
      `before ${writes} on % for each statement`,
      'stemma_take_lock',
      literal(lockName(shape)),
    ),
    triggerFunction(link, name, checkBody(shape)),
    ...statementTriggers(link, [parent, 'check'], ['insert', 'update'], link.inSchema(name)),
  ];
}

function checkBody(shape: Shape): string {
  const { parent, child, node, maxParents } = shape;
  const type = node.id.type;
  const columns = [parent, child, ...(maxParents?.where.map(([column]) => column) ?? [])]
    .map(({ sql }) => `l.${sql}`)
    .join(', ');
  const linksIn = (rows: string): string => `select ${columns} from ${rows} l where l.${parent.sql} is not null`;
  const collect = (links: string): string =>
    `select array_agg(n.${parent.sql}), array_agg(n.${child.sql}) into new_parents, new_children from (${links}) n;`;
  const up = stepUp(shape, view);
  return `declare
  new_parents ${type}[];
  new_children ${type}[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    ${collect(linksIn('new_rows'))}
  else
    ${collect(`${linksIn('new_rows')} except ${linksIn('old_rows')}`)}
  end if;
  if new_parents is null then return null; end if;
  perform stemma_lock(${literal(lockName(shape))});
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (${stepDown(shape, view)('n.child')} offset 0)
  ), ${reach('above', type, 'select parent from suspects', up)}
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (${up('a.id')} offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop(${literal(node.name)}, culprits, ${labelsOf(shape, 'culprits')});
  end if;${maxParents ? parentCountCheck(shape, maxParents.count) : ''}
  return null;
end`;
}

function parentCountCheck(shape: Shape, count: number): string {
  const { link, child, node } = shape;
  return `
  select array[n.id::text] into culprits from unnest(new_children) n(id)
  where (select count(*) from ${link.sql} l where l.${child.sql} = n.id and ${countsAsParent(shape)}) > ${count} limit 1;
  if culprits is not null then
    raise check_violation using
      message = format('%s cannot have more than ${count} such parents', ${labelOf(shape, 'culprits[1]')}),
      constraint = 'stemma_max_parents',
      detail = json_build_object('type', ${literal(node.name)}, 'ids', culprits, 'names', ${labelsOf(shape, 'culprits')}, 'limit', ${count});
  end if;`;
}
