import { Int } from 'type-graphql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { fieldsOf, rolesOf, typeOfField } from '../../core/internals/type-graphql-metadata';
import type { Form, List } from '../../core/lists/list';
import type { ListArgs } from '../../core/lists/window';
import { loadAll, loadPage, loadScalar, type Scalar } from '../../core/loaders/load-field';
import { distinctIds, resolveRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import type { Operation } from '../../core/operation/operation';
import { throughArgs } from '../../core/questions/question-types';
import { parseWhere, type WhereInput } from '../../core/questions/where';
import { connectionType, edgeOf, type SearchArgs } from '../../core/schema/connection';
import { addFields, type FieldSpec } from '../../core/schema/define-field';
import { Ref } from '../../core/schema/input-types';
import { listArgs, newerListArgs, relationOf, type FieldTemplate } from '../shared/field-templates';
import { followArgs, followed } from './follow';
import { outlineField, outlineQuery } from './outline/outline-fields';
import { byDefaultSort, children, parents, roots } from './reads/adjacent';
import { isAncestorOf, lowestCommonAncestors } from './reads/ancestry';
import { cascadeCount } from './reads/cascade';
import { depth, path } from './reads/path';
import { relatives } from './reads/relatives';
import { siblings } from './reads/siblings';
import { scopeArgs, wantedScope } from './scope-args';
import type { Shape } from './shape';
import type { ShapeDeclaration } from './shape-declaration';

type WalkArgs = ListArgs & { maxDepth?: number | null; through?: WhereInput | null };
type MakeList = (shape: Shape, args: WalkArgs, catalog: Catalog) => List;

const MAX_DEPTH: FieldSpec = {
  type: () => Int,
  nullable: true,
  description: 'How many links to follow at most; no limit by default.',
};

/** Makes the templates of fields on a hierarchy's records. They look their shape up anew, as each catalog has its own. */
export function fieldMakers(
  declaration: ShapeDeclaration,
  { node: { entity } }: Shape,
): {
  one(description: string, list: (shape: Shape) => List): FieldTemplate;
  page(description: string, args: Record<string, FieldSpec>, list: MakeList): FieldTemplate;
  all(description: string, list: (shape: Shape) => List): FieldTemplate;
  scalar<Args>(
    field: FieldSpec & { args?: Record<string, FieldSpec> },
    make: (shape: Shape, args: Args, operation: Operation) => Scalar<unknown> | Promise<Scalar<unknown>>,
  ): FieldTemplate;
} {
  const shared = { on: entity, roles: declaration.readRoles };
  const related = (form: Form, list: MakeList): ReturnType<typeof relationOf<WalkArgs>> => ({
    ...shared,
    ...relationOf<WalkArgs>(entity, {
      form,
      list: (catalog, args) => list(followed(declaration, catalog, args), args, catalog),
    }),
  });
  return {
    one: (description, list) => () => ({ ...related('one', list), description, type: () => entity, nullable: true }),
    all: (description, list) => () => ({ ...related('all', list), description, type: () => [entity] }),
    page: (description, args, list) => () => ({
      ...related('page', list),
      description,
      args,
      type: connectionType(entity),
    }),
    scalar: (field, make) => () => ({
      ...shared,
      ...field,
      resolve: (record, args, operation, info) => {
        const { catalog } = operation;
        return loadScalar(operation, info, catalog.table(entity).idOf(record), () =>
          make(followed(declaration, catalog, args as object), args, operation),
        );
      },
    }),
  };
}

/** `outline` is the name of that field, if the declaration has it. */
export function hierarchyFields(
  declaration: ShapeDeclaration,
  shape: Shape,
  outline?: string,
): Record<string, FieldTemplate> {
  const { node, inline, position } = shape;
  const { one, all, page, scalar } = fieldMakers(declaration, shape);
  const follow = followArgs(declaration, shape);
  const walk = (direction: 'ancestors' | 'descendants', where: string, advice = ''): FieldTemplate =>
    page(
      `Every record ${where} this one, once each, nearest first. A filter selects among them; it does not stop the walk.${advice}`,
      { ...listArgs(node), ...throughArgs(node), ...follow, maxDepth: MAX_DEPTH },
      (bound, args, catalog) =>
        relatives(bound, direction, args.maxDepth, parseWhere(catalog, bound.node, args.through)),
    );
  const other = (node.type.name ?? '').replace(/^./, (letter) => letter.toLowerCase());
  addEdgeFields(shape);
  return {
    parent: one(
      inline
        ? 'The parent; null for a root.'
        : 'The primary parent: the first one linked, or the next when that link goes. Null for a root.',
      parents,
    ),
    ...(!inline && {
      parents: page('All parents, the primary one first.', { ...newerListArgs(node), ...follow }, parents),
    }),
    children: page(
      `The records right below this one${position ? ', in sibling order' : ''}.`,
      { ...listArgs(node), ...follow },
      byDefaultSort(children),
    ),
    siblings: page(
      `The other records that share a parent with this one.${position ? ' For a root, the other roots.' : ''}`,
      { ...newerListArgs(node), ...follow },
      byDefaultSort(siblings),
    ),
    ancestors: walk('ancestors', 'above'),
    descendants: walk(
      'descendants',
      'below',
      outline && ` Each page walks from the start again, so to read everything, use \`${outline}\`.`,
    ),
    outline: outlineField(declaration, shape),
    path: all('From the root down to and including this record, along primary parents.', path),
    depth: scalar(
      { type: () => Int, description: 'The number of links up to the root along primary parents; 0 for a root.' },
      depth,
    ),
    cascadeCount: scalar(
      { type: () => Int, description: 'How many records a delete with CASCADE would remove, this one included.' },
      cascadeCount,
    ),
    isAncestorOf: scalar<Record<string, Ref>>(
      {
        type: () => Boolean,
        description: 'Whether this record is above another, at any distance. No record is above itself.',
        args: { [other]: { type: () => Ref, description: 'The other record.' }, ...follow },
      },
      async (bound, args, operation) =>
        isAncestorOf(bound, (await resolveRefs(operation, bound.node, [args[other]]))[0]),
    ),
  };
}

export function hierarchyQueries(declaration: ShapeDeclaration, declared: Shape): Record<string, FieldTemplate> {
  const { node } = declared;
  const shared = { on: 'Query', roles: declaration.readRoles } as const;
  return {
    roots: () => ({
      ...shared,
      type: connectionType(node.entity),
      description: `The ${node.type.name} records that have no parent.`,
      args: scopeArgs(declared, listArgs(node)),
      resolve: (_root, args: SearchArgs, operation, info) => {
        const { catalog } = operation;
        const list = byDefaultSort((shape) => roots(shape, wantedScope(catalog, shape, args)));
        return loadPage(operation, info, undefined, args, () => list(declaration.shape(catalog)));
      },
    }),
    outline: outlineQuery(declaration, declared),
    commonAncestors: () => ({
      ...shared,
      type: () => [node.entity],
      description:
        'The lowest ancestors that all these records share. There can be several, and a record counts as its own ancestor.',
      args: { of: { type: () => [Ref], description: 'One or more records.' }, ...followArgs(declaration, declared) },
      resolve: (_root, args: { of: Ref[] }, operation, info) => {
        const shape = followed(declaration, operation.catalog, args);
        return loadAll(operation, info, undefined, async () =>
          lowestCommonAncestors(shape, await distinctIds(operation, shape.node, args.of)),
        );
      },
    }),
  };
}

function addEdgeFields({ node, link, edge, siblingEdge }: Shape): void {
  if (!node.type.name) return;
  const edgeType = edgeOf(node.entity);
  const add = (name: string, field: Omit<FieldSpec, 'nullable'>): void => {
    if (!fieldsOf(edgeType).some((existing) => existing.name === name))
      addFields(edgeType, { [name]: { ...field, nullable: true } });
  };
  add('distance', {
    type: () => Int,
    description: 'In a walk, the fewest links between the start and this record. Null elsewhere.',
  });
  if (siblingEdge) add(siblingEdge.name, siblingEdge);
  for (const { name } of edge) {
    const field = fieldsOf(link.entity).find((candidate) => candidate.name === name);
    if (!field) throw new DeclarationError(`${link.name}.${name} is listed in \`edge\`, so it needs a @Field.`);
    if (rolesOf(link.entity, name))
      throw new DeclarationError(
        `${link.name}.${name} is @Authorized, and edges are not. Take it out of \`edge\`, or guard the graph with \`authorized\`.`,
      );
    add(name, { type: typeOfField(field), description: field.description ?? '' });
  }
}
