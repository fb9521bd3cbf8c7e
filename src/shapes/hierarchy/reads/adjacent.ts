import { columnsReader, OWNER, type List } from '../../../core/lists/list';
import type { ListArgs } from '../../../core/lists/window';
import type { Column } from '../../../core/metadata/column';
import { sql, type Sql } from '../../../core/sql/sql';
import { childOrder, parentOrder, visibleLinks, type Shape } from '../shape';

// The lists that are one link away.

function linked(shape: Shape, name: string, order: Column): Omit<List, 'entries'> {
  const { node, edge } = shape;
  return {
    name,
    ownerType: node.id.type,
    sortKeyTypes: [order.type],
    node,
    edge: edge.length > 0 ? columnsReader(edge) : undefined,
  };
}

/** With a foreign key the link is the child's own row, which spares a look-up. */
function below(shape: Shape, parentIs: Sql): List['entries'] {
  const { inline, node, parent, child, edge } = shape;
  const alias = inline ? 'r' : 'l';
  return ({ view }) => ({
    branches: [
      {
        from: inline ? sql`${view.from(node)} r` : sql`${visibleLinks(shape, view)} l`,
        where: sql`${parent.of(alias)} ${parentIs}`,
        id: child.of(alias),
        sortKeys: [childOrder(shape).of(alias)],
        extras: edge.map((column) => column.of(alias)),
        hasRecord: inline,
      },
    ],
  });
}

export function children(shape: Shape): List {
  return {
    ...linked(shape, 'children', childOrder(shape)),
    seldomShared: true,
    entries: below(shape, sql`= ${OWNER}`),
  };
}

/** The primary parent comes first. */
export function parents(shape: Shape): List {
  const { parent, child, edge } = shape;
  return {
    ...linked(shape, 'parents', parentOrder(shape)),
    entries: ({ view }) => ({
      branches: [
        {
          from: sql`${visibleLinks(shape, view)} l`,
          where: sql`l.${child.sql} = ${OWNER} and l.${parent.sql} is not null`,
          id: parent.of('l'),
          sortKeys: [parentOrder(shape).of('l')],
          extras: edge.map((column) => column.of('l')),
        },
      ],
    }),
  };
}

export function roots(shape: Shape): List {
  const { node, child, inline, rootRows } = shape;
  if (inline || rootRows)
    return { name: 'roots', sortKeyTypes: [childOrder(shape).type], node, entries: below(shape, sql`is null`) };
  const id = node.id.of('r');
  return {
    name: 'roots',
    sortKeyTypes: [node.id.type],
    node,
    entries: ({ view }) => {
      const where = sql`not exists (select from ${visibleLinks(shape, view)} l where l.${child.sql} = ${id})`;
      return { branches: [{ from: sql`${view.from(node)} r`, where, id, sortKeys: [id], hasRecord: true }] };
    },
  };
}

/** Siblings that have no stored order take the entity's `defaultSort`. */
export function byDefaultSort(list: (shape: Shape, args?: ListArgs) => List): (shape: Shape, args?: ListArgs) => List {
  return (shape, args) => ({ ...list(shape, args), takesDefaultSort: !shape.position });
}
