import type { GraphQLResolveInfo } from 'graphql';
import { ID, Int } from 'type-graphql';
import { checkInput } from '../../../core/errors/check-input';
import { fail, FieldLoaders, type Owners } from '../../../core/loaders/field-loader';
import type { Class } from '../../../core/metadata/class';
import type { Table } from '../../../core/metadata/table';
import type { Operation } from '../../../core/operation/operation';
import { questionArgs, throughArgs } from '../../../core/questions/question-types';
import { PAGE_ARGS, PageInfo, typeName } from '../../../core/schema/connection';
import { defineObjectType, type FieldSpec } from '../../../core/schema/define-field';
import type { FieldTemplate } from '../../shared/field-templates';
import { followArgs, followed } from '../follow';
import { scopeArgs } from '../scope-args';
import type { Shape } from '../shape';
import type { ShapeDeclaration } from '../shape-declaration';
import { fetchOutlines, type OutlinePage } from './fetch-outlines';
import { outlineRequest, type OutlineArgs } from './outline-request';

const types = new Map<Class, Class>();

/** The type `<Node>Outline`, which exists only once some declaration names an outline field. */
function outlineType(node: Class): () => Class {
  if (!types.has(node)) {
    const name = `${typeName(node)}Outline`;
    const edge = defineObjectType(`${name}Edge`, `One entry of a ${name}.`, {
      cursor: { type: () => String, description: 'Marks this entry for `after`.' },
      node: { type: () => node, description: 'The record.' },
      depth: { type: () => Int, description: 'How far to indent it: 0 for the start, or for the roots.' },
      parentId: {
        type: () => ID,
        nullable: true,
        description: 'The record that this entry stands under; null at depth 0.',
      },
    });
    const description =
      'One page of an outline: each record, then all that is below it. A record with two parents stands under each.';
    const outline = defineObjectType(name, description, {
      nodes: { type: () => [node], description: 'The records of this page.' },
      edges: { type: () => [edge], description: 'The records of this page, each with its place.' },
      pageInfo: { type: () => PageInfo, description: 'Where this page stands in the outline.' },
    });
    types.set(node, outline);
  }
  return () => types.get(node)!;
}

function outlineArgs(node: Table): Record<string, FieldSpec> {
  const { through } = throughArgs(node);
  const leavesOut =
    'Leaves out the records that fail, with all below them. The record whose outline it is always stays.';
  const { sort } = questionArgs(node);
  return {
    first: PAGE_ARGS.first,
    after: PAGE_ARGS.after,
    maxDepth: { type: () => Int, nullable: true, description: 'The greatest `depth` to list; no limit by default.' },
    ...(through && { through: { ...through, description: leavesOut } }),
    ...(sort && { sort: { ...sort, description: 'The order among siblings.' } }),
  };
}

/** Without owners, it is the outline of the whole forest. */
async function fetchFor(
  declaration: ShapeDeclaration,
  operation: Operation,
  info: GraphQLResolveInfo,
  args: OutlineArgs,
  owners?: Owners,
): Promise<OutlinePage[]> {
  const { catalog, options } = operation;
  checkInput(args, options.limits.inputDepth);
  const request = outlineRequest(catalog, followed(declaration, catalog, args), args, !owners);
  return fetchOutlines(operation, info, request, args.after, owners ?? { ids: [''], weights: [1] });
}

/** The outline of one record and all below it. */
export function outlineField(declaration: ShapeDeclaration, shape: Shape): FieldTemplate {
  const { entity } = shape.node;
  return () => ({
    on: entity,
    roles: declaration.readRoles,
    type: outlineType(entity),
    description: 'This record and everything below it, in the order in which a tree is drawn.',
    args: { ...outlineArgs(shape.node), ...followArgs(declaration, shape) },
    resolve: (record, args: OutlineArgs, operation, info) =>
      FieldLoaders.of(operation).load(info, operation.catalog.table(entity).idOf(record), (owners) =>
        fetchFor(declaration, operation, info, args, owners),
      ),
  });
}

/** The outline of the whole forest. */
export function outlineQuery(declaration: ShapeDeclaration, shape: Shape): FieldTemplate {
  const { node } = shape;
  return () => ({
    on: 'Query',
    roles: declaration.readRoles,
    type: outlineType(node.entity),
    description: `Every ${node.type.name} root and everything below it, in the order in which a tree is drawn.`,
    args: scopeArgs(shape, outlineArgs(node)),
    resolve: (_root, args: OutlineArgs, operation, info) =>
      fetchFor(declaration, operation, info, args).then(
        ([page]) => page,
        (error) => fail(operation, error),
      ),
  });
}
