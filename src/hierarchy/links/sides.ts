import { allOf, type Parameters, type Sql } from '../../graph/sql';
import { Direction } from '../../graph/types/inputs';
import type { View } from '../../graph/view';
import { flagSql, visibleTypedLinks, type LinkEnd, type LinkShape } from './link-shape';

/** Which links of a record to follow. Conditions call the link's row `link`. A symmetric link counts as both ways. */
export interface LinkSelection {
  /** The links to follow from their `from` end: all, none, or those that meet a condition. */
  outgoing: boolean | Sql;
  /** The same, from their `to` end. */
  incoming: boolean | Sql;
}

export const OUTGOING: LinkSelection = { outgoing: true, incoming: false };
export const INCOMING: LinkSelection = { outgoing: false, incoming: true };

/** The links that have a record at one particular end. */
export interface Side {
  /** Names the link `link`. */
  from: string;
  where(record: string): string;
  /** The other end. */
  far: string;
  direction: string;
}

/** One side for each end that the record can be at. Each is one index range, which a single OR would not be. */
export function sidesOf(shape: LinkShape, selection: LinkSelection, parameters: Parameters, view: View): Side[] {
  const render = (condition: boolean | Sql): string | false =>
    condition && (condition === true ? 'true' : `(${condition.render(parameters)})`);
  const [outgoing, incoming] = [render(selection.outgoing), render(selection.incoming)];
  const symmetric = flagSql(shape.symmetric);
  const side = (
    near: LinkEnd,
    far: LinkEnd,
    own: string | false,
    opposite: string | false,
    direction: Direction,
  ): Side[] => {
    const conditions = [own, shape.symmetric && opposite && `(${symmetric} and ${opposite})`].filter(Boolean);
    if (conditions.length === 0) return [];
    return [
      {
        from: `${visibleTypedLinks(shape, view)} link`,
        where: (record) => allOf(`link.${near.column.sql} = ${record}`, `(${conditions.join(' or ')})`),
        far: `link.${far.column.sql}`,
        direction: `case when ${symmetric} then '${Direction.BOTH}' else '${direction}' end`,
      },
    ];
  };
  return [
    ...side(shape.from, shape.to, outgoing, incoming, Direction.OUTGOING),
    ...side(shape.to, shape.from, incoming, outgoing, Direction.INCOMING),
  ];
}

/** A query for the records one link away, as `id`, with whatever else of the link is asked for. */
export function acrossLinks(sides: Side[], record: string, more = ''): string {
  return sides
    .map((side) => `select ${side.far} as id${more} from ${side.from} where ${side.where(record)}`)
    .join(' union all ');
}
