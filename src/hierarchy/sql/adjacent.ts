import type { Column } from '../../graph/column';
import { OWNER, type ExtrasReader, type List } from '../../graph/paging/list';
import { childOrder, parentOrder, visibleLinks, type Shape } from '../shape';

// The lists that are one link away.

export function columnsReader(columns: Column[]): ExtrasReader<object> {
  return (described, offset) => {
    const readers = columns.map((column, index) => column.reader(described[offset + index].dataTypeID));
    return (row) => {
      const read = (text: string | null, index: number): unknown => (text === null ? null : readers[index](text));
      return Object.fromEntries(columns.map(({ name }, index) => [name, read(row[offset + index], index)]));
    };
  };
}

function linked(shape: Shape, name: string, order: Column): Omit<List, 'source'> {
  const { node, edge } = shape;
  return {
    name,
    ownerType: node.id.type,
    keyTypes: [order.type],
    node,
    edge: edge.length > 0 ? columnsReader(edge) : undefined,
  };
}

/** With a foreign key the link is the child's own row, which spares a look-up. */
function below(shape: Shape, parentIs: string): List['source'] {
  const { inline, node, parent, child, edge } = shape;
  const alias = inline ? 'r' : 'l';
  return ({ view }) => ({
    branches: [
      {
        from: `${inline ? view.from(node) : visibleLinks(shape, view)} ${alias}`,
        where: `${alias}.${parent.sql} ${parentIs}`,
        id: `${alias}.${child.sql}`,
        keys: [`${alias}.${childOrder(shape).sql}`],
        extras: edge.map(({ sql }) => `${alias}.${sql}`),
        hasRecord: inline,
      },
    ],
  });
}

export function children(shape: Shape): List {
  return { ...linked(shape, 'children', childOrder(shape)), seldomShared: true, source: below(shape, `= ${OWNER}`) };
}

/** The primary parent comes first. */
export function parents(shape: Shape): List {
  const { parent, child, edge } = shape;
  return {
    ...linked(shape, 'parents', parentOrder(shape)),
    source: ({ view }) => ({
      branches: [
        {
          from: `${visibleLinks(shape, view)} l`,
          where: `l.${child.sql} = ${OWNER} and l.${parent.sql} is not null`,
          id: `l.${parent.sql}`,
          keys: [`l.${parentOrder(shape).sql}`],
          extras: edge.map(({ sql }) => `l.${sql}`),
        },
      ],
    }),
  };
}

export function roots(shape: Shape): List {
  const { node, child, inline, rootRows } = shape;
  if (inline || rootRows)
    return { name: 'roots', keyTypes: [childOrder(shape).type], node, source: below(shape, 'is null') };
  const id = `r.${node.id.sql}`;
  return {
    name: 'roots',
    keyTypes: [node.id.type],
    node,
    source: ({ view }) => {
      const where = `not exists (select from ${visibleLinks(shape, view)} l where l.${child.sql} = ${id})`;
      return { branches: [{ from: `${view.from(node)} r`, where, id, keys: [id], hasRecord: true }] };
    },
  };
}
