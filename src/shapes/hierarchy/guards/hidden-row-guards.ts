import type { Guard } from '../../../core/engine/declaration';
import { allOf, raw, sql, type Sql } from '../../../core/sql/sql';
import { objectName, ONE_PLAN, pinnedFunction } from '../../shared/guard';
import { hasScope } from '../scope';
import { hasParentAmong, isChildOf, rootScope, type Shape } from '../shape';

// Under row-level security a write cannot read the other callers' links, yet it must not take their positions or cut
// them loose. These functions run with their owner's rights and answer only that: with a count, or with a position.

export function countLinksFunction({ link, parent }: Shape): Sql {
  return link.inSchema(objectName(link, parent, 'count'));
}

export function nearestPositionFunction({ link, parent }: Shape): Sql {
  return link.inSchema(objectName(link, parent, 'nearest'));
}

/** A query for the position nearest to `from` on one side, among the links `l` that meet `where`. */
export function nearestPosition(shape: Shape, where: Sql, side: '<' | '>', from?: Sql): Sql {
  const { link, position, integerPosition } = shape;
  const isBeyond = from
    ? sql`l.${position!.sql} ${raw(side)} ${from}`
    : integerPosition && sql`l.${position!.sql} is not null`;
  return sql`
    select l.${position!.sql} from ${link.sql} l
    where ${allOf(where, isBeyond)}
    order by l.${position!.sql} ${raw(side === '<' ? 'desc' : 'asc')} limit 1`;
}

export function hiddenRowGuards(shape: Shape): Guard[] {
  const { link, node, parent, child, position } = shape;
  const scope = rootScope(shape);
  const definer = (result: Sql, body: Sql): Sql => sql`returns ${result}
language plpgsql stable security definer ${ONE_PLAN} as $stemma$
#variable_conflict use_variable
begin
  return ${body};
end
$stemma$`;
  const count = pinnedFunction(
    link,
    countLinksFunction(shape),
    { parent_ids: `${node.id.type}[]` },
    definer(sql`bigint`, sql`(select count(*) from ${link.sql} l where ${hasParentAmong(shape, sql`parent_ids`)})`),
  );
  if (!position) return [count];
  const among = (sameParent: Sql): Sql => {
    const where = sql`${sameParent} and l.${child.sql} is distinct from moving_id`;
    return sql`case when upward then (${nearestPosition(shape, where, '>', sql`start`)})
    else (${nearestPosition(shape, where, '<', sql`start`)}) end`;
  };
  const scopeParameters = Object.fromEntries(scope.map(({ type }, index) => [`wanted_scope_${index}`, type]));
  const isRoot = allOf(sql`l.${parent.sql} is null`, hasScope(scope, 'l', Object.keys(scopeParameters).map(raw)));
  const isChild = isChildOf(shape, 'l', sql`wanted_parent`);
  const nearest = pinnedFunction(
    link,
    nearestPositionFunction(shape),
    { wanted_parent: node.id.type, moving_id: node.id.type, start: 'numeric', upward: 'boolean', ...scopeParameters },
    definer(sql`numeric`, sql`case when wanted_parent is null then ${among(isRoot)}\n  else ${among(isChild)} end`),
  );
  return [count, nearest];
}
