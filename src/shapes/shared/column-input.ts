import { GraphQLJSON } from 'graphql-scalars';
import { Float, ID, Int } from 'type-graphql';
import { describeType, fieldsOf } from '../../core/internals/type-graphql-metadata';
import type { Class } from '../../core/metadata/class';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import type { FieldSpec, TypeThunk } from '../../core/schema/define-field';

const BY_RUNTIME_TYPE: Record<string, unknown> = {
  string: String,
  bigint: String,
  boolean: Boolean,
  Date,
  'string[]': [String],
};

/** How a client gives a column's value: as its field shows it, or else as its type suggests. A relation takes an id. */
export function columnInput(table: Table, column: Column): FieldSpec | undefined {
  const field = fieldsOf(table.entity).find(({ name }) => name === column.name);
  const description = field?.description ?? `The ${column.name}.`;
  const of = (type: unknown): FieldSpec => ({ type: (() => type) as TypeThunk, description });
  if (column.isReference) return of(ID);
  const shown = field?.getType();
  if (shown && !(typeof shown === 'function' && describeType(shown as Class).name))
    return of(field!.typeOptions.array ? [shown] : shown);
  const { runtimeType } = column.property;
  if (runtimeType === 'number') return of(column.type === 'bigint' ? Int : Float);
  const type = /^jsonb?$/.test(column.type) ? GraphQLJSON : BY_RUNTIME_TYPE[runtimeType];
  return type ? of(type) : undefined;
}
