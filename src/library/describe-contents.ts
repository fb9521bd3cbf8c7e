import {
  getNamedType,
  isInputObjectType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { Declaration } from '../core/engine/declaration';
import type { Runtime } from '../core/engine/runtime';
import { fieldsOf, rolesOf } from '../core/internals/type-graphql-metadata';
import { builtInModel } from '../model';
import type { Contents, TreeDescription } from '../server/contents';
import { Hierarchy } from '../shapes/hierarchy/hierarchy';
import type { Shape } from '../shapes/hierarchy/shape';
import { Records } from '../shapes/record/record';
import { nameOf, type FieldName } from '../shapes/shared/shared-options';

type Field = GraphQLField<unknown, unknown>;

/** Tells the explorer under which names it finds each hierarchy, since those are the user's own. */
export function describeContents(runtime: Runtime, declarations: Declaration[]): Omit<Contents, 'routes'> {
  const own = declarations.filter((declaration) => !builtInModel.declarations.includes(declaration));
  const trees: TreeDescription[] = [];
  const hierarchies = own.filter((declaration) => declaration instanceof Hierarchy);
  for (const hierarchy of hierarchies) {
    const shape = hierarchy.shape(runtime.catalog);
    const { node } = shape;
    const type = node.type.name && runtime.schema.getType(node.type.name);
    if (!isObjectType(type)) continue;
    const records = own.filter((other) => other instanceof Records).find((other) => other.entity === node.entity);
    // These fields are numbers too, but come from a walk, and are none of the record's own values.
    const walks = hierarchies
      .filter((other) => other.shape(runtime.catalog).node === node)
      .flatMap(({ names }) => [names.fields?.depth, names.fields?.cascadeCount])
      .flatMap((name) => (name ? nameOf(name) : []));
    const tree = describeTree(runtime.schema, type, shape, hierarchy, records, walks);
    const earlier = trees.filter((other) => other.type === tree.type).length;
    const by = tree.fields.parent ?? tree.fields.children ?? earlier + 1;
    trees.push(earlier === 0 ? tree : { ...tree, name: `${tree.type}-${by}`, title: `${tree.type} by ${by}` });
  }
  return { builtInModel: own.length < declarations.length, trees };
}

function describeTree(
  schema: GraphQLSchema,
  type: GraphQLObjectType,
  { node: table, inline, parent: parentColumn }: Shape,
  { names }: Hierarchy<object>,
  records: Records<object> | undefined,
  walks: string[],
): TreeDescription {
  const find = (owner: GraphQLObjectType | null | undefined, name: FieldName | undefined): Field | undefined =>
    name === undefined ? undefined : owner?.getFields()[nameOf(name)];
  const query = schema.getQueryType();
  const roots = find(query, names.queries?.roots);
  const one = find(query, records?.options.queries?.one) ?? findLookUp(query, type);
  const all = find(query, records?.options.queries?.all);
  const move = find(schema.getMutationType(), names.mutations?.move);
  const [children, parents, path] = (['children', 'parents', 'path'] as const).map(
    (kind) => find(type, names.fields?.[kind])?.name,
  );

  const declared = fieldsOf(table.entity);
  // The foreign key may have a @Field of its own in the place of a generated one.
  const ownParent = inline ? declared.find(({ name }) => name === parentColumn.name)?.schemaName : undefined;
  const parentField = find(type, names.fields?.parent ?? ownParent);
  const parent = getNamedType(parentField?.type) === type ? parentField?.name : undefined;

  const values = Object.values(type.getFields())
    .filter((field) => isLeafType(getNamedType(field.type)) && !field.args.some(isRequiredArgument))
    .filter(({ name }) => !walks.includes(name))
    .map(({ name }) => {
      const property = declared.find(({ schemaName }) => schemaName === name)?.name ?? name;
      // Anything but a plain column is the application's code, which may refuse a caller as well.
      return { name, property, isGuarded: !!rolesOf(table.entity, property) || !table.columns.has(property) };
    });
  const fieldOf = (property: string | undefined): string | undefined =>
    values.find((value) => value.property === property)?.name;
  const id = fieldOf(table.id.name) ?? fieldOf('id');
  const texts = values.filter(
    ({ name, isGuarded }) => !isGuarded && name !== id && getNamedType(type.getFields()[name].type).name === 'String',
  );
  const code = values.find(({ name, isGuarded }) => !isGuarded && /^(code|key|slug)$/.test(name));
  const label =
    fieldOf(table.label?.name) ?? (texts.find(({ name }) => /name|title|label/i.test(name)) ?? texts[0] ?? code)?.name;

  const whereType = getNamedType(roots?.args.find(({ name }) => name === 'where')?.type);
  const tests = isInputObjectType(whereType) ? whereType.getFields() : undefined;
  const takes = (argument: string): boolean => !!move?.args.some(({ name }) => name === argument);
  return {
    name: type.name,
    title: type.name,
    type: type.name,
    missing: [
      roots ? [] : 'queries.roots on its tree or graph',
      children ? [] : 'fields.children on its tree or graph',
      one ? [] : `queries.one on record(${table.name})`,
      id ? [] : `a @Field on ${table.name}.${table.id.name}`,
    ].flat(),
    queries: { roots: roots?.name, one: one?.name, all: all?.name },
    fields: { id, label, children, parent, parents, path },
    values: values.map(({ name, isGuarded }) => ({ name, isGuarded })),
    where: tests && {
      type: whereType!.name,
      hasSearch: 'search' in tests,
      hasId: getNamedType(tests[id ?? '']?.type)?.name === 'IdTest',
      labelTest: label && getNamedType(tests[label]?.type)?.name === 'TextTest' ? label : undefined,
    },
    move: move && { name: move.name, hasFrom: takes('from'), hasPosition: takes('position') },
  };
}

/** A query of the application's own that takes an id and gives such a record. */
function findLookUp(query: GraphQLObjectType | null | undefined, type: GraphQLObjectType): Field | undefined {
  return Object.values(query?.getFields() ?? {}).find(
    ({ type: result, args }) =>
      [type.name, `${type.name}!`].includes(String(result)) &&
      args.length === 1 &&
      args[0].name === 'id' &&
      /^ID!?$/.test(String(args[0].type)),
  );
}
