import { DeclarationError } from '../../core/errors/declaration-error';
import type { Table } from '../../core/metadata/table';
import { questionsOf } from '../../core/questions/questions';
import { nameOf, type FieldName } from '../shared/shared-options';
import type { LinkShape } from './link-shape';
import { acrossLinks, BOTH_WAYS, INCOMING, OUTGOING, sidesOf, type LinkSelection } from './sides';

/** The names under which `where` tests the other ends of links. */
export interface LinkTestNames {
  targets?: FieldName;
  sources?: FieldName;
  neighbors?: FieldName;
}

/** Gives `where` a test for each of these names. */
export function addLinkTests(shape: LinkShape, names: LinkTestNames, roles: unknown[] | undefined): void {
  const { from, to } = shape;
  const add = (
    name: FieldName | undefined,
    owner: Table,
    target: Table,
    onward: LinkSelection,
    back: LinkSelection,
  ): void => {
    if (!name) return;
    questionsOf(owner).relations.set(nameOf(name), {
      ...{ description: `Some ${target.type.name} that it is linked with passes.`, target, roles, transitive: false },
      onward: (view, id) => acrossLinks(sidesOf(shape, onward, view), id),
      back: (view, id) => acrossLinks(sidesOf(shape, back, view), id),
    });
  };
  if (names.neighbors && from.table !== to.table)
    throw new DeclarationError(`links(${shape.table.name}) joins two types, so it has no \`neighbors\`.`);
  add(names.targets, from.table, to.table, OUTGOING, INCOMING);
  add(names.sources, to.table, from.table, INCOMING, OUTGOING);
  add(names.neighbors, from.table, from.table, BOTH_WAYS, BOTH_WAYS);
}
