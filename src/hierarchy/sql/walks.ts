import { StemmaError } from '../../graph/errors';
import { FOUND_ALL, passesSql } from '../../graph/paging/filter-sql';
import { OWNER, type List, type ListContext, type ListSource } from '../../graph/paging/list';
import { allOf } from '../../graph/sql';
import type { View } from '../../graph/view';
import type { Shape } from '../shape';
import { distance, reach, stepDown, stepUp, walk, type Step } from './walk';

export function checkMaxDepth(maxDepth: number | null | undefined): void {
  if (maxDepth != null && maxDepth < 0) throw new StemmaError('BAD_USER_INPUT', '`maxDepth` cannot be negative.');
}

/** Ancestors or descendants, by distance and then by age. */
export function walked(
  shape: Shape,
  direction: 'ancestors' | 'descendants',
  maxDepth: number | null | undefined,
): List {
  checkMaxDepth(maxDepth);
  const { node } = shape;
  return {
    name: direction,
    ownerType: node.id.type,
    keyTypes: ['bigint', node.id.type],
    node,
    edge: (_columns, offset) => (row) => ({ distance: Number(row[offset]) }),
    source: (context) => walkSource(shape, direction === 'descendants', maxDepth, context),
    representatives: direction === 'ancestors' ? (owners, view) => oneOfEachBrood(shape, owners, view) : undefined,
  };
}

/** Records with the same parents have the same ancestors, so one walks for all. Not so if one is above them, in a loop. */
function oneOfEachBrood(shape: Shape, owners: string, view: View): string {
  const up = stepUp(shape, view);
  const broods = `select array_agg(id) as ids, array_agg(n) as numbers from (select owner.*, array(${up(OWNER)}) as parents from ${owners}) o group by parents`;
  const inLoop = `exists (with recursive ${reach('above', shape.node.id.type, up('ids[1]'), up)} select from above where id = any(ids))`;
  return (
    `select r.* from (select *, cardinality(ids) = 1 or not ${inLoop} as alike from (${broods}) b offset 0) b cross join lateral (` +
    `select ids[1], array_to_string(numbers, ',') where alike union all select id, n::text from unnest(ids, numbers) u(id, n) where not alike) r`
  );
}

function walkSource(
  shape: Shape,
  down: boolean,
  maxDepth: number | null | undefined,
  context: ListContext,
): ListSource {
  const { node } = shape;
  const { view, matches, searchesName, parameters } = context;
  const type = node.id.type;
  const ctes: string[] = [];
  const passes = matches && passesSql(node, view, matches, 'w.id', searchesName ? FOUND_ALL : undefined);
  if (searchesName && down) ctes.push(...linksAboveFound(shape, stepUp(shape, view)));
  const step = down ? downward(shape, context) : stepUp(shape, view);
  ctes.push(walk('walk', type, OWNER, step, maxDepth == null ? undefined : parameters.hidden(maxDepth, 'int')));
  return {
    with: ctes,
    streamed: down,
    filtered: true,
    branches: [
      {
        from: 'walk w',
        where: allOf(`w.id <> ${OWNER}`, passes),
        id: 'w.id',
        keys: [distance('w'), 'w.id'],
        extras: [distance('w')],
      },
    ],
  };
}

/** The links that lead to the matches, as a map from parent to children. The walk down then needs no others. */
function linksAboveFound({ node }: Shape, up: Step): string[] {
  const children = `select s.id, jsonb_agg(a.id) as children from above_found a cross join lateral (${up('a.id')} offset 0) s group by s.id`;
  return [
    reach('above_found', node.id.type, 'select id from found', up),
    `found_links as materialized (select jsonb_object_agg(id, children) as map from (${children}) links)`,
  ];
}

function downward(shape: Shape, { view, searchesName, firstRows }: ListContext): Step {
  const child = `l.${shape.child.sql}`;
  if (searchesName) {
    const towardsFound = (id: string): string =>
      `select jsonb_array_elements_text((select map from found_links) -> ${id}::text)::${shape.node.id.type} as id where ${FOUND_ALL}`;
    return (id) => `${towardsFound(id)} union all ${stepDown(shape, view, `not ${FOUND_ALL}`)(id)}`;
  }
  // A page's worth of a record's children, and the start in case of a loop, all come before the rest of them.
  const cut = firstRows ? ` order by ${child} limit ${firstRows()} + 1` : '';
  return (id) => stepDown(shape, view)(id) + cut;
}
