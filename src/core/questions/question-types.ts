import { GraphQLDateTime, GraphQLJSON, GraphQLLocalDate } from 'graphql-scalars';
import { ArgsType, Float, ID, InputType, Int, registerEnumType } from 'type-graphql';
import { DeclarationError } from '../errors/declaration-error';
import { StemmaError } from '../errors/stemma-error';
import { describeType } from '../internals/type-graphql-metadata';
import type { ListArgs } from '../lists/window';
import type { Class } from '../metadata/class';
import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import { connectionOf, PageArgs, SEARCH_ARGS } from '../schema/connection';
import {
  addFields,
  defineField,
  defineObjectType,
  namedClass,
  type FieldSpec,
  type TypeThunk,
} from '../schema/define-field';
import { ATTRIBUTE, questionsOf, testableRelations } from './questions';
import { STATS, statsName, type StatsArgs, type StatsValues } from './stats';
import { MOST_LISTED_VALUES, testKindOf, type TestKind } from './value-tests';
import { MOST_RELATION_TESTS, MOST_TESTS, type WhereInput } from './where';

// The GraphQL types of `where`, `sort` and `stats`. TypeGraphQL puts a type into a schema only if a field uses it, so a
// schema that asks for none of this gains none of these names.

const maybe = (type: TypeThunk, description: string): FieldSpec => ({ type, description, nullable: true });

function defineInput(target: Class, description: string, fields: Record<string, FieldSpec>): Class {
  addFields(target, fields);
  InputType(target.name, { description })(target);
  return target;
}

function operators(type: unknown, names: string): Record<string, FieldSpec> {
  const one = (() => type) as TypeThunk;
  const all: Record<string, FieldSpec> = {
    eq: maybe(one, 'Equal to this.'),
    in: maybe((() => [type]) as TypeThunk, `Equal to one of these, of which there may be ${MOST_LISTED_VALUES}.`),
    gt: maybe(one, 'After this.'),
    gte: maybe(one, 'This or after it.'),
    lt: maybe(one, 'Before this.'),
    lte: maybe(one, 'This or before it.'),
    contains: maybe(one, 'Has this in it, in any letter case. No character is special.'),
    startsWith: maybe(one, 'Starts with this, in any letter case.'),
    isNull: maybe(() => Boolean, 'Whether the value is missing. A missing value fails every other test.'),
  };
  return Object.fromEntries(`${names} isNull`.split(' ').map((name) => [name, all[name]]));
}

const PATH = 'The keys that lead to the value. A number picks an element of a list.';

const TESTS: Record<TestKind, [description: string, fields: Record<string, FieldSpec>]> = {
  Id: ['Tests an id.', operators(ID, 'eq in')],
  Text: ['Tests a text.', operators(String, 'eq in contains startsWith')],
  Number: ['Tests a number.', operators(Float, 'eq in gt gte lt lte')],
  Boolean: ['Tests a boolean.', operators(Boolean, 'eq')],
  DateTime: ['Tests a moment.', operators(GraphQLDateTime, 'eq gt gte lt lte')],
  Date: ['Tests a day.', operators(GraphQLLocalDate, 'eq gt gte lt lte')],
  Attribute: [
    'Tests one JSON value. Numbers compare with numbers and text with text; a value of another type fails, and is no error.',
    {
      path: { type: () => [String], description: PATH },
      ...operators(GraphQLJSON, 'eq in gt gte lt lte'),
      contains: maybe(
        () => GraphQLJSON,
        'Has this in it: a part of a text, elements of a list, or entries of an object.',
      ),
    },
  ],
};

const TEST_TYPES = Object.fromEntries(
  Object.entries(TESTS).map(([kind, [description, fields]]) => [
    kind,
    defineInput(namedClass(`${kind}Test`), description, fields),
  ]),
) as Record<TestKind, Class>;

const Stats = defineObjectType('Stats', 'Totals over a whole list, each record once. What is no number is left out.', {
  count: { type: () => Int, description: 'How many records have a number there.' },
  sum: { type: () => Float, description: 'Their sum, added exactly; 0 if there are none.' },
  min: maybe(() => Float, 'The least; null if there are none.'),
  max: maybe(() => Float, 'The greatest; null if there are none.'),
  average: maybe(() => Float, 'Their mean; null if there are none.'),
});

const inputs = { Where: new Map<Class, Class>(), Sort: new Map<Class, Class>() };

/** The class can be referred to before its declaration has given it its fields. */
function inputOf(entity: Class, kind: keyof typeof inputs): Class {
  if (!inputs[kind].has(entity)) inputs[kind].set(entity, namedClass(`${describeType(entity).name}${kind}`));
  return inputs[kind].get(entity)!;
}

function whereArg(entity: Class): FieldSpec {
  return maybe(() => inputOf(entity, 'Where'), 'Only the records that pass.');
}

function sortArg(entity: Class): FieldSpec {
  return maybe(
    () => [inputOf(entity, 'Sort')],
    'The order of the list. Later entries decide where earlier ones are equal.',
  );
}

const OLDER_SPELLINGS = {
  filter: { ...SEARCH_ARGS.filter, deprecationReason: 'Use `where`.' },
  orderBy: { ...SEARCH_ARGS.orderBy, deprecationReason: 'Use `sort`.' },
};

/** The arguments `where` and `sort`, as far as the entity has them. */
export function questionArgs(table: Table): Record<string, FieldSpec> {
  const { where, sort } = questionsOf(table);
  return { ...(where && { where: whereArg(table.entity) }), ...(sort && { sort: sortArg(table.entity) }) };
}

/** `filter` and `orderBy`, which an entity with a name or attributes has. Each is deprecated once its successor is there. */
export function olderArgs(table: Table): Record<string, FieldSpec> {
  const { where, sort } = questionsOf(table);
  if (!table.traits.name && !table.traits.attributes) return {};
  return {
    filter: (where ? OLDER_SPELLINGS : SEARCH_ARGS).filter,
    orderBy: (sort ? OLDER_SPELLINGS : SEARCH_ARGS).orderBy,
  };
}

function throughArg(entity: Class): FieldSpec {
  return maybe(() => inputOf(entity, 'Where'), 'The walk enters only records that pass. Its start is not tested.');
}

/** The argument `through`, if the entity has a `where`. */
export function throughArgs(table: Table): Record<string, FieldSpec> {
  return questionsOf(table).where ? { through: throughArg(table.entity) } : {};
}

/**
 * The arguments of a paged field of your own, with `where` and `sort`, for an entity whose `record` has both. `through`
 * names the entity that the field walks through, and `filter` adds the deprecated `filter` and `orderBy`.
 *
 * @example
 * ```ts
 * import { listArgsOf } from 'stemma-graphql';
 * import { ArgsType, Field } from 'type-graphql';
 *
 * @ArgsType()
 * class ColleagueArgs extends listArgsOf(Employee) {
 *   @Field(() => Boolean, { nullable: true })
 *   former?: boolean;
 * }
 * ```
 */
export function listArgsOf(
  entity: Class,
  { through, filter }: { through?: Class; filter?: boolean } = {},
): new () => ListArgs & { through?: WhereInput | null } {
  const target = namedClass(`${entity.name}ListArgs`, PageArgs);
  addFields(target, {
    ...(filter && OLDER_SPELLINGS),
    where: whereArg(entity),
    sort: sortArg(entity),
    ...(through && { through: throughArg(through) }),
  });
  ArgsType()(target);
  return target as never;
}

/** Gives an entity's types their fields. Returns the resolver of `stats`, if it has that. */
export function defineQuestionTypes(table: Table): Class[] {
  const { where, sort, stats } = questionsOf(table);
  const { entity, type } = table;
  if (where) defineWhere(table, where);
  if (sort) {
    defineInput(
      inputOf(entity, 'Sort'),
      'One step of an order. Text sorts as people expect, and missing values go last.',
      {
        ...columnChoice(`${type.name}Field`, `What ${type.name} records can be sorted by.`, sort),
        descending: { ...maybe(() => Boolean, 'Whether the greatest comes first.'), defaultValue: false },
      },
    );
  }
  if (!stats) return [];
  return [
    defineField<StatsArgs>({
      on: connectionOf(entity),
      name: 'stats',
      type: () => Stats,
      description: 'Totals of a number over the whole list that passes `where`, and not only over this page.',
      args: columnChoice(`${type.name}StatsField`, `What can be totalled over ${type.name} records.`, stats),
      resolve: (connection, args) => {
        const totals = (connection as { [STATS]?: Map<string, StatsValues> })[STATS]?.get(statsName(args));
        if (totals) return totals;
        throw new StemmaError('BAD_USER_INPUT', "This list was not read by Stemma's fields, so it has no `stats`.");
      },
    }),
  ];
}

function defineWhere(table: Table, columns: Map<string, Column>): void {
  const self = (): Class => inputOf(table.entity, 'Where');
  const fields: Record<string, FieldSpec> = {
    and: maybe(() => [self()], 'All of these hold.'),
    or: maybe(() => [self()], 'One of these holds.'),
    not: maybe(self, 'This does not hold.'),
  };
  if (table.traits.name) {
    fields.search = maybe(
      () => String,
      'Every word occurs in the name, whatever the case or accents; or the text is the key. Without `sort`, the best match comes first.',
    );
  }
  const add = (name: string, field: FieldSpec): void => {
    if (Object.hasOwn(fields, name))
      throw new DeclarationError(
        `${self().name} would have two tests named "${name}". Take one out of \`where\`, or rename its field.`,
      );
    fields[name] = field;
  };
  for (const [name, column] of columns)
    add(
      name,
      maybe(() => TEST_TYPES[testKindOf(column)!], `Tests the record's ${name}.`),
    );
  for (const [name, { target, description }] of testableRelations(table))
    add(
      name,
      maybe(() => inputOf(target.entity, 'Where'), description),
    );
  const limits = `It may hold ${MOST_TESTS} tests, ${MOST_RELATION_TESTS} of them on relations.`;
  defineInput(
    self(),
    `Which ${table.type.name} records pass: those for which all that is given holds. ${limits}`,
    fields,
  );
}

/** The inputs `field` and `attribute`, as far as there is something to choose. One that stands alone is required. */
function columnChoice(enumName: string, description: string, columns: Map<string, Column>): Record<string, FieldSpec> {
  const names = [...columns.keys()].filter((name) => name !== ATTRIBUTE);
  const nullable = names.length > 0 && columns.has(ATTRIBUTE);
  const choices: Record<string, FieldSpec> = {};
  if (names.length > 0) {
    const values = Object.fromEntries(names.map((name) => [name, name]));
    const valuesConfig = Object.fromEntries(
      names.map((name) => [name, { description: `The record's ${columns.get(name)!.name}.` }]),
    );
    registerEnumType(values, { name: enumName, description, valuesConfig });
    choices.field = { type: () => values, nullable, description: 'A field of the record.' };
  }
  if (columns.has(ATTRIBUTE))
    choices.attribute = { type: () => [String], nullable, description: `A value in the attributes. ${PATH}` };
  return choices;
}
