import { fieldsOf } from '../../core/internals/type-graphql-metadata';
import type { Operation } from '../../core/operation/operation';
import type { FieldSpec } from '../../core/schema/define-field';
import { DeleteStrategy, Position, Ref } from '../../core/schema/input-types';
import { DELETED_IDS, mutation, RECORD_ARG, type FieldTemplate } from '../shared/field-templates';
import type { Shape } from './shape';
import type { LinkInput, MoveInput } from './writes/change-parents';

/** What the generated mutations use of a `tree` declaration. */
export interface TreeWrites {
  writeRoles: unknown[] | undefined;
  move(operation: Operation, input: MoveInput): Promise<object>;
  delete(operation: Operation, input: { record: Ref; strategy: DeleteStrategy }): Promise<object>;
}

/** The same of a `graph`. */
export interface GraphWrites extends TreeWrites {
  link(operation: Operation, input: LinkInput): Promise<object>;
  unlink(operation: Operation, input: LinkInput): Promise<object>;
}

function relinkedFields({ node: { entity } }: Shape): Record<string, FieldSpec> {
  return {
    record: { type: () => entity, description: 'The record that changed.' },
    oldParent: { type: () => entity, nullable: true, description: 'The parent that it left, if any.' },
    newParent: { type: () => entity, nullable: true, description: 'The parent that it gained, if any.' },
  };
}

function positionArg({ position }: Shape): Record<string, FieldSpec> {
  return position
    ? {
        position: {
          type: () => Position,
          nullable: true,
          description: 'Its place among its new siblings; last by default.',
        },
      }
    : {};
}

export function hierarchyMutations(hierarchy: TreeWrites, shape: Shape): Record<string, FieldTemplate> {
  const roles = hierarchy.writeRoles;
  return {
    move: mutation<MoveInput>({
      roles,
      description: 'Gives a record another parent, along with everything below it.',
      args: {
        record: RECORD_ARG,
        ...(!shape.inline && {
          from: { type: () => Ref, nullable: true, description: 'The parent to leave; by default the primary one.' },
        }),
        to: {
          type: () => Ref,
          nullable: true,
          description: 'The new parent. Null makes the record a root; left out, it keeps its parent.',
        },
        ...positionArg(shape),
      },
      payload: relinkedFields(shape),
      write: (operation, args) => hierarchy.move(operation, args),
    }),
    delete: mutation<{ record: Ref; strategy: DeleteStrategy }>({
      roles,
      description: 'Deletes a record.',
      args: {
        record: RECORD_ARG,
        strategy: {
          type: () => DeleteStrategy,
          nullable: true,
          defaultValue: DeleteStrategy.RESTRICT,
          description: 'What becomes of its children.',
        },
      },
      payload: {
        deletedIds: DELETED_IDS,
        parents: { type: () => [shape.node.entity], description: 'The parents that the record had.' },
      },
      write: (operation, args) => hierarchy.delete(operation, args),
    }),
  };
}

export function graphMutations(graph: GraphWrites, shape: Shape): Record<string, FieldTemplate> {
  const shared = { roles: graph.writeRoles, payload: relinkedFields(shape) };
  const ends = { record: RECORD_ARG, parent: { type: () => Ref, description: 'The parent.' } };
  return {
    link: mutation<LinkInput & Record<string, unknown>>({
      ...shared,
      description: 'Gives a record one more parent.',
      args: {
        ...edgeArgs(shape),
        ...ends,
        ...positionArg(shape),
        ...(shape.rank && {
          primary: { type: () => Boolean, nullable: true, description: 'Whether this becomes the primary parent.' },
        }),
      },
      write: (operation, args) =>
        graph.link(operation, {
          ...args,
          values: Object.fromEntries(shape.edge.map(({ name }) => [name, args[name]])),
        }),
    }),
    unlink: mutation<LinkInput>({
      ...shared,
      description: 'Takes one parent from a record.',
      args: ends,
      write: (operation, args) => graph.unlink(operation, args),
    }),
  };
}

function edgeArgs({ link, edge }: Shape): Record<string, FieldSpec> {
  const fields = fieldsOf(link.entity).filter((field) => edge.some(({ name }) => name === field.name));
  return Object.fromEntries(
    fields.map(({ name, getType, description = '' }) => [name, { type: getType, nullable: true, description }]),
  );
}
