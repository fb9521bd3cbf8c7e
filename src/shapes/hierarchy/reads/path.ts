import { OWNER, type List } from '../../../core/lists/list';
import type { Scalar } from '../../../core/loaders/load-field';
import { textKey } from '../../../core/questions/text-sql';
import { allOf, hidden, join, planned, raw, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { DISTANCE, walk } from '../../../core/sql/walk';
import { upwardFacts } from '../hierarchy-facts';
import { inScope, type ScopeValues } from '../scope';
import { childOrder, childOrderOf, hasNoParent, rootsHaveRows, visibleLinks, type Shape } from '../shape';
import { stepToPrimary } from './steps';

function primaryWalk(shape: Shape, view: View): Sql {
  return walk('walk', shape.node.id.sqlType, OWNER, stepToPrimary(shape, view));
}

/** From the root down to the record, along primary parents. */
export function path(shape: Shape): List {
  return {
    name: 'path',
    ownerType: shape.node.id.type,
    sortKeyTypes: ['bigint'],
    node: shape.node,
    facts: upwardFacts(shape),
    entries: ({ view }) => ({
      with: [primaryWalk(shape, view)],
      branches: [{ from: sql`walk w`, id: sql`w.id`, sortKeys: [sql`-${DISTANCE}`] }],
    }),
  };
}

/**
 * Owners share their ancestors, so this goes up once from all of them, and then numbers the levels down from the roots
 * that it found. The links are kept as a JSON object, in which each step is one search. On data with a loop, a record
 * that no root leads to is walked from by itself.
 */
export function depth(shape: Shape): Scalar<number> {
  const type = shape.node.id.sqlType;
  return {
    ownerType: shape.node.id.type,
    with: (view, owners) => {
      const primary = (id: Sql): Sql => sql`(${stepToPrimary(shape, view)(id)})::${type}`;
      return sql`above(id, parent) as (
          select owner.id::${type}, ${primary(OWNER)} from unnest(${owners}) owner(id)
          union
          select w.parent, ${primary(sql`w.parent`)} from above w where w.parent is not null
        ), links_down as materialized (
          select jsonb_object_agg(parent, children) as map from (
            select parent::text, jsonb_agg(id::text) as children from above where parent is not null group by 1
          ) links
        ), levels(id, depth) as (
          select id::text collate "C", 0 from above where parent is null
          union all
          select jsonb_array_elements_text((select map from links_down) -> w.id) collate "C", w.depth + 1 from levels w
        ), depths as materialized (select jsonb_object_agg(id, depth) as map from levels)`;
    },
    sql: (view) => sql`coalesce(
      ((select map from depths) ->> ${OWNER}::text)::bigint,
      (with recursive ${primaryWalk(shape, view)} select count(*) - 1 from walk))`,
    parse: Number,
  };
}

const trailKeys = (shape: Shape): Sql[] => childOrder(shape).map((_, index) => raw(`key_${index}`));

/** What puts namesakes in a trail into sibling order. */
export function trailOrder(shape: Shape): Sql[] {
  return [...trailKeys(shape).map((key) => sql`trail.${key}`), sql`trail.id`];
}

/**
 * The CTE `trail(id, length, …)`: the records that the first `length` names lead to along any parents, from a
 * root or from a child of `under`. Names match in any Unicode form.
 */
export function namedTrail(
  shape: Shape,
  view: View,
  names: string[],
  start?: { under: string | null; scope: ScopeValues },
): Sql {
  const { node, parent, child } = shape;
  const links = visibleLinks(shape, view);
  const wanted = planned(names, 'text[]');
  const [id, name, order] = [node.id.of('r'), node.trait('name').of('r'), join(childOrderOf(shape, 'l'))];
  const isFirst =
    start?.under != null
      ? sql`l.${parent.sql} = ${node.id.value(start.under)}`
      : allOf(
          sql`l.${parent.sql} is null`,
          !rootsHaveRows(shape) && hasNoParent(shape, view, id),
          start && inScope(shape.scope, 'r', start.scope),
        );
  // Comparing the sort keys as well lets the index on them find the name.
  const isNamed = (text: Sql): Sql =>
    sql`normalize(${name}) = normalize(${text}) and ${textKey(name)} = ${textKey(text)}`;
  return sql`trail(id, length, ${join(trailKeys(shape))}) as (
    select ${id}, 1, ${order} from ${view.from(node)} r left join ${links} l on l.${child.sql} = ${id}
    where ${isFirst} and ${isNamed(sql`(${wanted})[1]`)}
    union
    select step.* from trail cross join lateral (
      select ${id}, trail.length + 1, ${order} from ${links} l join ${view.from(node)} r on ${id} = l.${child.sql}
      where l.${parent.sql} = trail.id and ${isNamed(sql`(${wanted})[trail.length + 1]`)} offset 0
    ) step)`;
}

/** The records that a list of names leads to from a root. Namesakes come in sibling order. */
export function atPath(shape: Shape, names: string[]): List {
  const branch = {
    from: sql`trail`,
    where: sql`trail.length = ${hidden(names.length, 'int')}`,
    id: sql`trail.id`,
    sortKeys: trailOrder(shape),
  };
  return {
    name: 'atPath',
    sortKeyTypes: [],
    node: shape.node,
    entries: ({ view }) => ({ with: [namedTrail(shape, view, names)], branches: [branch] }),
  };
}
