import { fieldsOf, resolversOf } from '../internals/type-graphql-metadata';
import type { Column } from './column';
import { fieldNotes } from './field-notes';
import type { Table } from './table';

type NeedsByField = Map<string, Column[] | 'everything'>;

const known = new WeakMap<Table, NeedsByField>();

/** What each GraphQL field of an entity reads of its row. Code that does not say so may read anything. */
export function needsOfFields(table: Table): NeedsByField {
  let needs = known.get(table);
  if (needs) return needs;
  known.set(table, (needs = new Map()));
  for (const { name, schemaName } of fieldsOf(table.entity)) {
    const column = table.columns.get(name);
    needs.set(schemaName, column && !column.isReference ? [column] : 'everything');
  }
  for (const resolver of resolversOf(table.entity)) {
    const declared = fieldNotes(resolver)?.needs.map((property) => table.column(property, '@Needs'));
    needs.set(resolver.schemaName, declared ?? 'everything');
  }
  return needs;
}
