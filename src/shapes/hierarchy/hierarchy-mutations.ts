import { isDeepStrictEqual } from 'node:util';
import { DeclarationError } from '../../core/errors/declaration-error';
import { fieldsOf, typeOfField } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import type { Operation } from '../../core/operation/operation';
import type { FieldSpec } from '../../core/schema/define-field';
import { DeleteStrategy, Position, Ref } from '../../core/schema/input-types';
import { parseValues, valuesArg, writableOf } from '../record/writable';
import { DELETED_IDS, mutation, RECORD_ARG, type FieldTemplate } from '../shared/field-templates';
import type { Shape } from './shape';
import type { LinkInput, MoveInput, UpdateLinkInput } from './writes/change-parents';
import type { CreateInput } from './writes/create-child';

/** What the generated mutations use of a `tree` declaration. */
export interface TreeWrites {
  writeRoles: unknown[] | undefined;
  create(operation: Operation, input: CreateInput): Promise<object>;
  move(operation: Operation, input: MoveInput): Promise<object>;
  delete(operation: Operation, input: { record: Ref; strategy: DeleteStrategy }): Promise<object>;
}

/** The same of a `graph`. */
export interface GraphWrites extends TreeWrites {
  link(operation: Operation, input: LinkInput): Promise<object>;
  updateLink(operation: Operation, input: UpdateLinkInput): Promise<{ record: object; newParent: object | null }>;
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

/** It writes the record's own columns too, so it needs the roles of the entity's `record` as well. */
function createMutation(catalog: Catalog, hierarchy: TreeWrites, shape: Shape): FieldTemplate {
  const { node } = shape;
  return (name) => {
    const [own, ofRecord] = [hierarchy.writeRoles, writableOf(node, name).roles];
    if (own && ofRecord && !isDeepStrictEqual(own, ofRecord)) {
      throw new DeclarationError(
        `The mutation "${name}" writes a ${node.name} and its link, which have different roles. Give both the same \`authorized.write\`.`,
      );
    }
    const { record, newParent } = relinkedFields(shape);
    return mutation<Partial<CreateInput>>({
      roles: own ?? ofRecord,
      description: `Creates a ${node.type.name}, under a parent or as a root.`,
      args: {
        ...edgeArgs(shape),
        values: valuesArg(catalog, node, name, 'create'),
        parent: { type: () => Ref, nullable: true, description: 'Its parent. Without one, it is a root.' },
        ...positionArg(shape),
      },
      payload: { record, newParent },
      write: (operation, args) =>
        operation.write(async () => {
          const values = await parseValues(operation, operation.catalog.table(node.entity), args.values);
          return hierarchy.create(operation, { ...args, values, linkValues: edgeValues(shape, args) });
        }),
    })(name);
  };
}

export function hierarchyMutations(
  catalog: Catalog,
  hierarchy: TreeWrites,
  shape: Shape,
): Record<string, FieldTemplate> {
  const roles = hierarchy.writeRoles;
  return {
    create: createMutation(catalog, hierarchy, shape),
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
      singleWrite: true,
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
    link: mutation<LinkInput>({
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
      write: (operation, args) => graph.link(operation, { ...args, values: edgeValues(shape, args) }),
    }),
    updateLink: (name) => {
      if (shape.edge.length === 0)
        throw new DeclarationError(`The mutation "${name}" sets the link's properties that \`edge\` lists. List some.`);
      const nullable = !!shape.parent.property.nullable;
      const description = nullable
        ? 'The parent. Without one, the row that marks the record as a root.'
        : 'The parent.';
      const { record, newParent } = shared.payload;
      return mutation<UpdateLinkInput>({
        ...shared,
        description: 'Changes the values on the link between a record and one of its parents.',
        args: { ...edgeArgs(shape), ...ends, parent: { ...ends.parent, nullable, description } },
        payload: { record, parent: { ...newParent, description: 'The parent at the other end, if any.' } },
        write: async (operation, args) => {
          const result = await graph.updateLink(operation, { ...args, values: edgeValues(shape, args) });
          return { record: result.record, parent: result.newParent };
        },
      })(name);
    },
    unlink: mutation<LinkInput>({
      ...shared,
      description: 'Takes one parent from a record.',
      args: ends,
      write: (operation, args) => graph.unlink(operation, args),
    }),
  };
}

function edgeValues({ edge }: Shape, args: object): object {
  return Object.fromEntries(edge.map(({ name }) => [name, Reflect.get(args, name)]));
}

function edgeArgs({ link, edge }: Shape): Record<string, FieldSpec> {
  const fields = fieldsOf(link.entity).filter((field) => edge.some(({ name }) => name === field.name));
  return Object.fromEntries(
    fields.map((field) => [
      field.name,
      { type: typeOfField(field), nullable: true, description: field.description ?? '' },
    ]),
  );
}
