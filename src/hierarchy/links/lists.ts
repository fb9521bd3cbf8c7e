import type { Column } from '../../graph/column';
import { OWNER, type Branch, type List } from '../../graph/paging/list';
import type { Shape } from '../shape';
import { columnsReader } from '../sql/adjacent';
import { reach, stepDown } from '../sql/walk';
import type { LinkShape } from './link-shape';
import { INCOMING, OUTGOING, acrossLinks, sidesOf, type LinkSelection } from './sides';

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
  const keys = shape.table.primary.map(({ sql }) => `r.${sql}`);
  return {
    name: `${shape.name} ${way}`,
    ownerType: near.table.id.type,
    keyTypes: shape.table.primary.map(({ type }) => type),
    node: shape.table,
    seldomShared: true,
    source: ({ parameters, view }) => ({
      branches: sidesOf(shape, selection, parameters, view).map(({ from, where }) => ({
        from: `(select * from ${from} where ${where(OWNER)}) r`,
        id: keys[0],
        keys,
        hasRecord: true,
      })),
    }),
  };
}

/** The records at the other end, each once, oldest first. With `below`, also those of the owner's descendants there. */
export function farEnds(shape: LinkShape, way: Way, below?: Shape): List {
  const { near, far, selection } = endsOf(shape, way);
  const ownerType = near.table.id.type;
  return {
    name: `${shape.name} ${way} ends`,
    ownerType,
    keyTypes: [far.table.id.type],
    node: far.table,
    source: ({ parameters, view }) => {
      const branches = sidesOf(shape, selection, parameters, view).map((side): Branch => ({
        from: side.from,
        where: side.where(below ? 'subtree.id' : OWNER),
        id: side.far,
        keys: [side.far],
      }));
      if (below)
        return {
          with: [reach('subtree', ownerType, `select ${OWNER}`, stepDown(below, view))],
          each: 'subtree',
          distinct: true,
          branches,
        };
      return { distinct: shape.repeatable !== false || shape.uniquePer.length > 0, branches };
    },
  };
}

/** One entry for each link, oldest first: the record at its other end. */
export function neighbors(shape: LinkShape, selection: LinkSelection, edge: Column[]): List {
  const { table, from } = shape;
  const linkId = `link.${table.id.sql}`;
  return {
    name: `${shape.name} neighbors`,
    ownerType: from.table.id.type,
    keyTypes: [table.id.type],
    node: from.table,
    edge: (columns, offset) => {
      const readLink = columnsReader(edge)(columns, offset + 2);
      return (row) => ({ linkId: row[offset], direction: row[offset + 1], link: readLink(row) });
    },
    source: ({ parameters, view }) => ({
      branches: sidesOf(shape, selection, parameters, view).map((side) => ({
        from: side.from,
        where: side.where(OWNER),
        id: side.far,
        keys: [linkId],
        extras: [linkId, side.direction, ...edge.map(({ sql }) => `link.${sql}`)],
      })),
    }),
  };
}

/** The records that are linked with each of `ids`. */
export function mutual(shape: LinkShape, selection: LinkSelection, ids: string[]): List {
  const { table } = shape.from;
  return {
    name: `${shape.name} mutual`,
    keyTypes: [table.id.type],
    node: table,
    source: ({ parameters, view }) => {
      const linked = `select distinct id from (${acrossLinks(sidesOf(shape, selection, parameters, view), 'given.id')}) n`;
      const shared =
        `shared as (select n.id from unnest(${parameters.hidden(ids, `${table.id.type}[]`)}) given(id) cross join lateral (${linked}) n ` +
        `group by n.id having count(*) = ${parameters.add(ids.length, 'bigint')})`;
      return { with: [shared], branches: [{ from: 'shared', id: 'shared.id', keys: ['shared.id'] }] };
    },
  };
}
