import { InputType } from 'type-graphql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { StemmaError } from '../../core/errors/stemma-error';
import { fieldsOf, rolesOf } from '../../core/internals/type-graphql-metadata';
import { resolveRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import { fitsType, type Column } from '../../core/metadata/column';
import { propertyValue, referencedTable } from '../../core/metadata/references';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { addFields, namedClass, type FieldSpec } from '../../core/schema/define-field';
import { shapesOn } from '../hierarchy/shape';
import { columnInput } from '../shared/column-input';

// The columns that the generated `create` and `update` mutations set, which a `record` lists as `writable`.

interface Writable {
  columns: Column[];
  /** The roles that the record's own writes need. */
  roles: unknown[] | undefined;
}

const writables = new WeakMap<Table, Writable>();

export function bindWritable(
  catalog: Catalog,
  table: Table,
  { writable, authorized }: { writable?: string[]; authorized?: { write?: unknown[] } },
  readRoles: unknown[] | undefined,
): void {
  if (!writable) return;
  const columns = writable.map((property) => {
    const column = table.column(property, 'writable');
    const refuse = (reason: string): DeclarationError =>
      new DeclarationError(`${table.name}.${property} is listed in \`writable\`, but ${reason}.`);
    if (rolesOf(table.entity, property) && !authorized?.write)
      throw refuse('it is @Authorized. Say who may write with `authorized.write`');
    if (column.isReference ? !referencedTable(catalog, column) : !columnInput(table, column))
      throw refuse(
        column.isReference ? 'it does not refer to a plain primary key' : 'its type is unknown. Give it a @Field',
      );
    return column;
  });
  writables.set(table, { columns, roles: authorized?.write ?? readRoles });
}

export function writableOf(table: Table, mutation: string): Writable {
  const writable = writables.get(table);
  if (writable?.columns.length) return writable;
  throw new DeclarationError(
    `The mutation "${mutation}" needs the properties that it may set. List them in record(${table.name}, { writable }).`,
  );
}

/** The argument `values` of a mutation, with an input type of its own. */
export function valuesArg(catalog: Catalog, table: Table, mutation: string, action: 'create' | 'update'): FieldSpec {
  const shapes = shapesOn(catalog, table);
  const scope = shapes.flatMap((shape) => shape.scope);
  const kept = [
    ...[table.traits.version, table.softDelete?.column],
    ...shapes.flatMap(({ parent, position, integerPosition }) => (integerPosition ? [parent] : [parent, position])),
  ];
  const { columns } = writableOf(table, mutation);
  const taken = columns.find((column) => kept.includes(column));
  if (taken)
    throw new DeclarationError(`Stemma's own writes set ${table.name}.${taken.name}. Take it out of \`writable\`.`);
  // A record keeps its primary key and its scope for life.
  const offered = columns.filter(
    (column) => action === 'create' || !(column.property.primary || scope.includes(column)),
  );
  if (offered.length === 0)
    throw new DeclarationError(`The mutation "${mutation}" has nothing to set. Add a property to \`writable\`.`);
  const fields = offered.map((column): [string, FieldSpec] => [
    inputName(table, column),
    {
      ...columnInput(table, column)!,
      nullable: action === 'update' || scope.includes(column) || hasDefault(table, column),
    },
  ]);
  const input = namedClass(`${mutation[0].toUpperCase()}${mutation.slice(1)}Values`);
  addFields(input, Object.fromEntries(fields));
  InputType(input.name, { description: `What \`${mutation}\` sets.` })(input);
  return {
    type: () => input,
    nullable: action === 'create' && fields.every(([, { nullable }]) => nullable),
    description: action === 'create' ? "The new record's values." : 'The values to change. Those left out stay.',
  };
}

function inputName(table: Table, column: Column): string {
  return fieldsOf(table.entity).find(({ name }) => name === column.name)?.schemaName ?? column.name;
}

function hasDefault({ entity }: Table, { name, property }: Column): boolean {
  const { nullable, defaultRaw, onCreate, autoincrement } = property;
  if (nullable || onCreate || autoincrement || property.default !== undefined || defaultRaw !== undefined) return true;
  try {
    return Reflect.get(Reflect.construct(entity, []) as object, name) !== undefined;
  } catch {
    // A constructor that needs arguments says nothing of its initializers.
    return false;
  }
}

/** Turns the argument `values` into the entity's properties. A record that it refers to must be visible. */
export async function parseValues(
  operation: Operation,
  table: Table,
  input: object | null | undefined,
): Promise<object> {
  const values: Record<string, unknown> = {};
  for (const column of writables.get(table)!.columns) {
    const value: unknown = Reflect.get(input ?? {}, inputName(table, column));
    values[column.name] = typeof value === 'string' ? await parseText(operation, column, value) : value;
  }
  return values;
}

/** GraphQL gives an `ID` as text, whatever the property's type. */
async function parseText(operation: Operation, column: Column, text: string): Promise<unknown> {
  const target = referencedTable(operation.catalog, column);
  if (target)
    return propertyValue(operation.catalog, column, (await resolveRefs(operation, target, [{ id: text }]))[0]);
  if (!['number', 'bigint'].includes(column.property.runtimeType)) return text;
  if (fitsType(column.type === 'bigint' ? 'bigint' : 'numeric', text)) return column.fromText(text);
  throw new StemmaError('BAD_USER_INPUT', `The ${column.name} must be a number.`);
}
