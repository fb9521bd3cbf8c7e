import { Direction } from '../../core/schema/input-types';
import { anyOf, join, literal, sql, TRUE, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
import type { Step } from '../../core/sql/walk';
import type { LinkEnd } from '../shared/link-end';
import type { Network } from '../shared/shortest-path';
import { flagSql, visibleTypedLinks, type LinkShape } from './link-shape';

/**
 * Which links of a record to follow. Conditions call the link's row `link`. A symmetric link counts as both ways.
 *
 * @example
 * ```ts
 * import { sql, type LinkSelection } from 'stemma-graphql';
 *
 * const teaching: LinkSelection = { outgoing: sql`link.topic = ${'SQL'}`, incoming: false };
 * const path = await mentorships.path(stemma, { from: { id: '2' }, to: { id: '9' }, maxDepth: 4 }, () => teaching);
 * ```
 */
export interface LinkSelection {
  /** The links to follow from their `from` end: all, none, or those that meet a condition. */
  outgoing: boolean | Sql;
  /** The same, from their `to` end. */
  incoming: boolean | Sql;
}

export const OUTGOING: LinkSelection = { outgoing: true, incoming: false };
export const INCOMING: LinkSelection = { outgoing: false, incoming: true };
export const BOTH_WAYS: LinkSelection = { outgoing: true, incoming: true };

/** The links that have a record at one particular end. */
export interface Side {
  /** Names the link `link`. */
  from: Sql;
  where(record: Sql): Sql;
  /** The other end. */
  far: Sql;
  direction: Sql;
}

/** One side for each end that the record can be at. Each is one index range, which a single OR would not be. */
export function sidesOf(shape: LinkShape, selection: LinkSelection, view: View): Side[] {
  const [outgoing, incoming] = [selection.outgoing, selection.incoming].map(
    (condition) => condition && (condition === true ? TRUE : sql`(${condition})`),
  );
  const symmetric = flagSql(shape.symmetric, 'link');
  const differ = selection.outgoing !== selection.incoming;
  const side = (near: LinkEnd, far: LinkEnd, own: Sql | false, opposite: Sql | false, direction: Direction): Side[] => {
    const backwards = !!shape.symmetric && differ && opposite && sql`${symmetric} and ${opposite}`;
    if (!own && !backwards) return [];
    return [
      {
        from: sql`${visibleTypedLinks(shape, view)} link`,
        where: (record) => sql`link.${near.column.sql} = ${record} and ${anyOf(own, backwards)}`,
        far: far.column.of('link'),
        direction: sql`case when ${symmetric} then ${literal(Direction.BOTH)} else ${literal(direction)} end`,
      },
    ];
  };
  return [
    ...side(shape.from, shape.to, outgoing, incoming, Direction.OUTGOING),
    ...side(shape.to, shape.from, incoming, outgoing, Direction.INCOMING),
  ];
}

/** A query for the records one link away, as `id`, with whatever else of the link is asked for. */
export function acrossLinks(sides: Side[], record: Sql, more?: Sql): Sql {
  const selects = sides.map(
    (side) => sql`select ${join([sql`${side.far} as id`, more])} from ${side.from} where ${side.where(record)}`,
  );
  return join(selects, ' union all ');
}

/** The selected links within one type, for a search of paths. A link is named by its primary key. */
export function linkNetwork(shape: LinkShape, selection: LinkSelection, view: View): Network {
  const step = (ways: LinkSelection): Step => {
    const sides = sidesOf(shape, ways, view);
    return (id) => acrossLinks(sides, id, sql`link.${shape.table.id.sql} as link`);
  };
  return {
    id: shape.from.table.id,
    onward: step(selection),
    back: step({ outgoing: selection.incoming, incoming: selection.outgoing }),
  };
}
