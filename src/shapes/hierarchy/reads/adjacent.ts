import { columnsReader, OWNER, type Entries, type List } from '../../../core/lists/list';
import type { ListArgs } from '../../../core/lists/window';
import type { Column } from '../../../core/metadata/column';
import { allOf, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { linkFacts, ownerFacts } from '../hierarchy-facts';
import { inScope } from '../scope';
import {
  childOrder,
  childOrderOf,
  hasNoParent,
  isChildOf,
  marksRoot,
  parentOrder,
  rootsHaveRows,
  visibleLinks,
  type OrderKey,
  type Shape,
} from '../shape';
import { linkRowsAt } from './links-at';

// The lists that are one link away.

function linked(shape: Shape, name: string, order: OrderKey[]): Omit<List, 'entries'> {
  const { node, edge } = shape;
  return {
    name,
    ownerType: node.id.type,
    sortKeyTypes: order.map(({ type }) => type),
    node,
    edge: edge.length > 0 ? columnsReader(edge) : undefined,
  };
}

/** With a foreign key the link is the child's own row, which spares a look-up. */
function below(shape: Shape, view: View, isListed: (alias: string) => Sql, links?: Sql): Entries {
  const { node, child, edge, integerPosition } = shape;
  const inline = shape.inline && !links;
  const alias = inline ? 'r' : 'l';
  const from = inline ? sql`${view.from(node)} r` : sql`${links ?? visibleLinks(shape, view)} l`;
  const [where, id, sortKeys] = [isListed(alias), child.of(alias), childOrderOf(shape, alias)];
  return {
    branches: [{ from, where, id, sortKeys, extras: edge.map((column) => column.of(alias)), hasRecord: inline }],
    // A move may renumber integer positions between two pages, so a cursor follows its record while that is listed.
    rebase: integerPosition
      ? ([position, last]) => [
          sql`coalesce((select ${sortKeys[0]} from ${from} where ${where} and ${id} = ${last}), ${position})`,
          last,
        ]
      : undefined,
  };
}

export function children(shape: Shape): List {
  return {
    ...linked(shape, 'children', childOrder(shape)),
    seldomShared: true,
    facts: ownerFacts(shape, 'children'),
    entries: ({ view }) =>
      shape.unguarded
        ? below(
            shape,
            view,
            () => sql`${shape.parent.of('l')} = ${OWNER}`,
            linkRowsAt(shape, view, shape.parent, OWNER),
          )
        : below(shape, view, (alias) => isChildOf(shape, alias, OWNER)),
  };
}

/** The primary parent comes first. */
export function parents(shape: Shape): List {
  const { parent, child, edge } = shape;
  return {
    ...linked(shape, 'parents', [parentOrder(shape)]),
    facts: ownerFacts(shape, 'parents'),
    entries: ({ view }) => ({
      branches: [
        {
          from: sql`${linkRowsAt(shape, view, child, OWNER)} l`,
          where: sql`l.${child.sql} = ${OWNER} and l.${parent.sql} is not null`,
          id: parent.of('l'),
          sortKeys: [parentOrder(shape).of('l')],
          extras: edge.map((column) => column.of('l')),
        },
      ],
    }),
  };
}

/** The records without a parent. `wanted` keeps to those with these values in some of the scope's columns. */
export function roots(shape: Shape, wanted = new Map<Column, string | null>()): List {
  const { node, scope } = shape;
  const id = node.id.of('r');
  const isWanted = inScope([...wanted.keys()], 'r', [...wanted.values()]);
  // A filter often names the scope, as a tenant's does. Its index then finds the few roots among those of all tenants.
  const narrowed = (view: View, where: Sql): Sql => {
    const passing = scope.length > 0 && view.passing(node, where);
    return allOf(where, passing && sql`${id} in (${passing})`);
  };
  // A scope is among a record's values.
  const facts = scope.length === 0 ? linkFacts(shape) : undefined;
  if (rootsHaveRows(shape)) {
    return {
      name: 'roots',
      sortKeyTypes: childOrder(shape).map(({ type }) => type),
      node,
      facts,
      entries: ({ view }) => below(shape, view, (alias) => narrowed(view, allOf(marksRoot(shape, alias), isWanted))),
    };
  }
  return {
    name: 'roots',
    sortKeyTypes: [node.id.type],
    node,
    facts,
    entries: ({ view }) => {
      const where = allOf(hasNoParent(shape, view, id), scope.length > 0 && narrowed(view, allOf(isWanted)));
      return { branches: [{ from: sql`${view.from(node)} r`, where, id, sortKeys: [id], hasRecord: true }] };
    },
  };
}

/** Siblings that have no stored order take the entity's `defaultSort`. */
export function byDefaultSort(list: (shape: Shape, args?: ListArgs) => List): (shape: Shape, args?: ListArgs) => List {
  return (shape, args) => ({ ...list(shape, args), takesDefaultSort: !shape.position });
}
