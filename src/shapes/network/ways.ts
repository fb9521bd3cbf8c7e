import type { Column } from '../../core/metadata/column';
import { Direction } from '../../core/schema/input-types';
import { literal, sql, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
import { childOrder, parentOrder, visibleLinks, type OrderKey, type Shape } from '../hierarchy/shape';
import type { LinkShape } from '../links/link-shape';
import { sidesOf, type Side } from '../links/sides';
import { linkTexts } from '../shared/link-texts';

/** The links of one declaration that have a record at one particular end, whatever kind of declaration it is. */
export interface NetworkWay {
  /** The keys of the row `link` that order one record's links. */
  order: OrderKey[];
  side(view: View): Side & { link: Sql };
}

/** A hierarchy's links point from the parent to the child. The way to the parents comes first. */
export function hierarchyWays(shape: Shape): NetworkWay[] {
  const way = (near: Column, far: Column, order: OrderKey[], direction: Direction): NetworkWay => ({
    order,
    side: (view) => ({
      from: sql`${visibleLinks(shape, view)} link`,
      where: (record) => sql`${near.of('link')} = ${record} and ${far.of('link')} is not null`,
      far: far.of('link'),
      direction: sql`${literal(direction)}::text`,
      link: linkTexts(shape.edge, 'link'),
    }),
  });
  return [
    way(shape.child, shape.parent, [parentOrder(shape)], Direction.INCOMING),
    way(shape.parent, shape.child, childOrder(shape), Direction.OUTGOING),
  ];
}

/** A link without a key of its own is the only one between its ends, so the other end can order it. */
export function linkWays(shape: LinkShape): NetworkWay[] {
  const { table, from, to } = shape;
  return [to, from].map((far, index) => {
    const order = table.primary.length === 2 && table.primary.includes(far.column) ? far.column : table.id;
    return {
      order: [order],
      side: (view) => ({
        ...sidesOf(shape, { outgoing: true, incoming: true }, view)[index],
        link: linkTexts(shape.uniquePer, 'link'),
      }),
    };
  });
}
