import { FOUND_ALL, matchesSql } from '../../../core/lists/found-by-name';
import { OWNER, type Entries, type List, type ListContext } from '../../../core/lists/list';
import type { Where } from '../../../core/questions/where';
import { allOf, hidden, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { checkMaxDepth, DISTANCE, reach, walk, walkByLevel, type Step } from '../../../core/sql/walk';
import { ownerFacts, upwardFacts } from '../hierarchy-facts';
import { passingThrough } from '../hierarchy-tests';
import type { Shape } from '../shape';
import { levelDown, stepDown, stepUp } from './steps';

/** Ancestors or descendants, by distance and then by age. */
export function relatives(
  shape: Shape,
  direction: 'ancestors' | 'descendants',
  maxDepth: number | null | undefined,
  through?: Where,
): List {
  checkMaxDepth(maxDepth);
  const { node } = shape;
  return {
    name: direction,
    ownerType: node.id.type,
    sortKeyTypes: ['bigint', node.id.type],
    node,
    edge: (_columns, offset) => (row) => ({ distance: Number(row[offset]) }),
    facts: through ? undefined : direction === 'ancestors' ? upwardFacts(shape) : ownerFacts(shape, direction),
    entries: (context) => {
      const down = direction === 'descendants';
      return walkEntries(passingThrough(shape, down ? 'down' : 'up', through, context.sets), down, maxDepth, context);
    },
    representatives: direction === 'ancestors' ? (owners, view) => onePerSetOfParents(shape, owners, view) : undefined,
  };
}

/**
 * Siblings share their ancestors, so this walks once for each set of parents. On data with a loop one sibling can be
 * above the others, and their lists then differ, so there it walks for each.
 */
function onePerSetOfParents(shape: Shape, owners: Sql, view: View): Sql {
  const up = stepUp(shape, view);
  return sql`
    select chosen.* from (
      select *, cardinality(ids) = 1 or not exists (
        with recursive ${reach('above', shape.node.id.sqlType, up(sql`ids[1]`), up)}
        select from above where id = any(ids)
      ) as alike
      from (
        select array_agg(id) as ids, array_agg(number) as numbers
        from (select owner.*, array(${up(OWNER)}) as parents from ${owners}) owner group by parents
      ) siblings offset 0
    ) siblings cross join lateral (
      select ids[1], array_to_string(numbers, ',') where alike
      union all
      select id, number::text from unnest(ids, numbers) sibling(id, number) where not alike
    ) chosen`;
}

function walkEntries(shape: Shape, down: boolean, maxDepth: number | null | undefined, context: ListContext): Entries {
  const { node } = shape;
  const { view, matches, searchesName } = context;
  const id = sql`w.id`;
  const passes = matches && matchesSql(node, view, matches, id, searchesName ? FOUND_ALL : undefined);
  const step = down ? downward(shape, context) : stepUp(shape, view);
  const wholeLevels = down && context.readsAll && !searchesName ? levelDown(shape, view) : undefined;
  const depthLimit = maxDepth == null ? undefined : hidden(maxDepth, 'int');
  return {
    with: [
      ...(searchesName && down ? linksAboveFound(shape, stepUp(shape, view)) : []),
      (wholeLevels ? walkByLevel : walk)('walk', node.id.sqlType, OWNER, wholeLevels ?? step, depthLimit),
    ],
    streamed: down,
    filtered: true,
    branches: [
      {
        from: sql`walk w`,
        where: allOf(sql`w.id <> ${OWNER}`, passes),
        id,
        sortKeys: [DISTANCE, id],
        extras: [DISTANCE],
      },
    ],
  };
}

/** The links that lead to the matches, as a map from parent to children. The walk down then needs no others. */
function linksAboveFound({ node }: Shape, up: Step): Sql[] {
  return [
    reach('above_found', node.id.sqlType, sql`select id from found`, up),
    sql`found_links as materialized (
      select jsonb_object_agg(id, children) as map from (
        select parent.id, jsonb_agg(above_found.id) as children
        from above_found cross join lateral (${up(sql`above_found.id`)} offset 0) parent group by parent.id
      ) links)`,
  ];
}

function downward(shape: Shape, { view, searchesName, firstRows }: ListContext): Step {
  if (searchesName) {
    return (id) => sql`
      select jsonb_array_elements_text((select map from found_links) -> ${id}::text)::${shape.node.id.sqlType} as id
      where ${FOUND_ALL}
      union all
      ${stepDown(shape, view, sql`not ${FOUND_ALL}`)(id)}`;
  }
  if (!firstRows) return stepDown(shape, view);
  // A first page cannot hold more of one record's children than it has rows, so the walk leaves the others unread. It
  // takes one more, because on data with a loop one of them may be the start, which is not listed.
  return (id) => sql`${stepDown(shape, view)(id)} order by l.${shape.child.sql} limit ${firstRows} + 1`;
}
