import { columnsReader, OWNER, type List } from '../../core/lists/list';
import type { Column } from '../../core/metadata/column';
import type { Where } from '../../core/questions/where';
import { sql } from '../../core/sql/sql';
import { reach } from '../../core/sql/walk';
import { passingThrough } from '../hierarchy/hierarchy-tests';
import { stepDown } from '../hierarchy/reads/steps';
import type { Shape } from '../hierarchy/shape';
import type { LinkShape } from './link-shape';
import { acrossLinks, INCOMING, OUTGOING, sidesOf, type LinkSelection } from './sides';

export type Way = 'outgoing' | 'incoming';

function endsOf(
  shape: LinkShape,
  way: Way,
): { near: LinkShape['from']; far: LinkShape['from']; selection: LinkSelection } {
  return way === 'outgoing'
    ? { near: shape.from, far: shape.to, selection: OUTGOING }
    : { near: shape.to, far: shape.from, selection: INCOMING };
}

/** A record's links themselves, oldest first. */
export function linkRecords(shape: LinkShape, way: Way): List {
  const { near, selection } = endsOf(shape, way);
  const sortKeys = shape.table.primary.map((column) => column.of('r'));
  return {
    name: `${shape.name} ${way}`,
    ownerType: near.table.id.type,
    sortKeyTypes: shape.table.primary.map(({ type }) => type),
    node: shape.table,
    seldomShared: true,
    takesDefaultSort: true,
    entries: ({ view }) => ({
      branches: sidesOf(shape, selection, view).map(({ from, where }) => ({
        from: sql`(select * from ${from} where ${where(OWNER)}) r`,
        id: sortKeys[0],
        sortKeys,
        hasRecord: true,
      })),
    }),
  };
}

/** The records at the other end, each once, oldest first. With `below`, also those of the owner's descendants there. */
export function farEnds(shape: LinkShape, way: Way, below?: Shape, through?: Where): List {
  const { near, far, selection } = endsOf(shape, way);
  return {
    name: `${shape.name} ${way} ends`,
    ownerType: near.table.id.type,
    sortKeyTypes: [far.table.id.type],
    node: far.table,
    takesDefaultSort: true,
    entries: ({ view, sets }) => {
      const branches = sidesOf(shape, selection, view).map((side) => ({
        from: side.from,
        where: side.where(below ? sql`subtree.id` : OWNER),
        id: side.far,
        sortKeys: [side.far],
      }));
      if (!below) return { distinct: shape.repeatable !== false || shape.uniquePer.length > 0, branches };
      const subtree = reach(
        'subtree',
        near.table.id.sqlType,
        sql`select ${OWNER}`,
        stepDown(passingThrough(below, 'down', through, sets), view),
      );
      return { with: [subtree], each: sql`subtree`, distinct: true, branches };
    },
  };
}

/** One entry for each link, oldest first: the record at its other end. */
export function neighbors(shape: LinkShape, selection: LinkSelection, edge: Column[]): List {
  const { table, from } = shape;
  const linkId = table.id.of('link');
  return {
    name: `${shape.name} neighbors`,
    ownerType: from.table.id.type,
    sortKeyTypes: [table.id.type],
    node: from.table,
    repeatsRecords: true,
    edge: (columns, offset) => {
      const readLink = columnsReader(edge)(columns, offset + 2);
      return (row) => ({ linkId: row[offset], direction: row[offset + 1], link: readLink(row) });
    },
    entries: ({ view }) => ({
      branches: sidesOf(shape, selection, view).map((side) => ({
        from: side.from,
        where: side.where(OWNER),
        id: side.far,
        sortKeys: [linkId],
        extras: [linkId, side.direction, ...edge.map((column) => column.of('link'))],
      })),
    }),
  };
}

/** The records that are linked with each of `ids`. */
export function mutual(shape: LinkShape, selection: LinkSelection, ids: string[]): List {
  const { table } = shape.from;
  return {
    name: `${shape.name} mutual`,
    sortKeyTypes: [table.id.type],
    node: table,
    takesDefaultSort: true,
    entries: ({ view }) => {
      const shared = sql`shared as (
        select neighbor.id from unnest(${table.id.values(ids)}) given(id)
        cross join lateral (
          select distinct id from (${acrossLinks(sidesOf(shape, selection, view), sql`given.id`)}) linked
        ) neighbor
        group by neighbor.id having count(*) = ${ids.length}::bigint)`;
      return { with: [shared], branches: [{ from: sql`shared`, id: sql`shared.id`, sortKeys: [sql`shared.id`] }] };
    },
  };
}
