import { OWNER, type List } from '../../core/lists/list';
import type { Table } from '../../core/metadata/table';
import { Direction } from '../../core/schema/input-types';
import { join, literal, raw, sql, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
import type { OrderKey } from '../hierarchy/shape';
import type { Network } from '../shared/shortest-path';
import type { Step } from '../../core/sql/walk';
import type { NetworkWay } from './ways';

/** One declaration of a network, and whether this read follows its links. */
export interface NetworkPart {
  name: string;
  ways: NetworkWay[];
  followed: boolean;
}

/** One link of a network, as the record that it is followed from sees it. */
export interface Hop<Via extends string = string> {
  /** The name under which the network has the link's declaration. */
  via: Via;
  /** In a hierarchy, OUTGOING leads to a child and INCOMING to a parent. */
  direction: Direction;
  /** The link's `edge` or `uniquePer` properties, as text. */
  link: Record<string, string | null>;
}

/** What stands in a sort key that another part of the network orders by. */
const FILLERS: Record<string, string> = {
  bigint: '0',
  numeric: '0',
  uuid: '00000000-0000-0000-0000-000000000000',
  text: '',
};

const keyType = ({ type }: OrderKey): string => (type in FILLERS ? type : 'text');

/** The sort keys that all ways share: one for each type that is some way's first key, then the same for second keys. */
function sharedKeys(ways: NetworkWay[]): { place: number; type: string }[] {
  const places = [...Array(Math.max(...ways.map(({ order }) => order.length))).keys()];
  return places.flatMap((place) => {
    const types = new Set(ways.flatMap(({ order }) => (order[place] ? keyType(order[place]) : [])));
    return [...types].map((type) => ({ place, type }));
  });
}

function hopSql(part: NetworkPart, direction: Sql, link: Sql): Sql {
  return sql`jsonb_build_object('via', ${literal(part.name)}, 'direction', ${direction}, 'link', ${link})`;
}

/**
 * One entry for each link of a record, way by way. The ways are ordered by columns of different types, so there is a
 * sort key for each type. Parts that are not followed keep their numbers, so a cursor holds for any choice of them.
 */
export function relationsList(node: Table, parts: NetworkPart[]): List {
  const ways = parts.flatMap((part) => part.ways.map((way) => ({ part, way })));
  const keys = sharedKeys(ways.map(({ way }) => way));
  return {
    name: `${node.name} relations`,
    ownerType: node.id.type,
    sortKeyTypes: ['bigint', ...keys.map(({ type }) => type)],
    node,
    edge: (_columns, offset) => (row) => JSON.parse(row[offset]!) as Hop,
    entries: ({ view }) => ({
      branches: ways.map(({ part, way }, number) => {
        const side = way.side(view);
        const values = keys.map(({ place, type }) => {
          const own = way.order.at(place);
          return sql`${own && keyType(own) === type ? own.of('link') : literal(FILLERS[type])}::${raw(type)}`;
        });
        return {
          from: side.from,
          where: part.followed ? side.where(OWNER) : sql`false`,
          id: side.far,
          sortKeys: [sql`${literal(number)}::bigint`, ...values],
          extras: [hopSql(part, side.direction, side.link)],
        };
      }),
    }),
  };
}

/** The links for a search of paths. Each is named by its `Hop`, as someone who goes onward meets it. */
export function pathNetwork(node: Table, parts: NetworkPart[], view: View): Network {
  const step =
    (isBack: boolean): Step =>
    (id) => {
      const selects = parts.flatMap((part) =>
        part.ways.map((way) => {
          const { from, where, far, direction, link } = way.side(view);
          return sql`
            select ${far} as id, ${hopSql(part, isBack ? opposite(direction) : direction, link)} as link
            from ${from} where ${part.followed ? where(id) : sql`false`}`;
        }),
      );
      // Through a subquery PostgreSQL notices where only the ids are read, and does not build the JSON there.
      return sql`select id, link from (${join(selects, ' union all ')}) linked`;
    };
  return { id: node.id, onward: step(false), back: step(true) };
}

function opposite(direction: Sql): Sql {
  const [outgoing, incoming] = [Direction.OUTGOING, Direction.INCOMING].map(literal);
  return sql`case ${direction} when ${outgoing} then ${incoming} when ${incoming} then ${outgoing} else ${direction} end`;
}
