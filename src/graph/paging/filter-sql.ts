import type { Column } from '../column';
import { StemmaError } from '../errors';
import { allOf, type Parameters } from '../sql';
import type { Table } from '../table';
import type { Filter } from '../types/inputs';

/** The sort key of a name. It is cut short so that any name fits into an index. */
export function nameKey(column: string): string {
  return `left(lower(${column}), 200)`;
}

export function trait(table: Table, name: 'key' | 'name' | 'attributes'): Column {
  const column = table.traits[name];
  if (!column) throw new StemmaError('BAD_USER_INPUT', `${table.type.name} records have no ${name}.`);
  return column;
}

/** The filter as a condition on `r`. */
export function filterSql(table: Table, { name, attributes }: Filter, parameters: Parameters): string | undefined {
  if (!name && !attributes) return undefined;
  const pattern = `%${name?.replace(/[\\%_]/g, '\\$&')}%`;
  return allOf(
    !!name && `r.${trait(table, 'name').sql} ilike ${parameters.planned(pattern, 'text')}`,
    !!attributes && `r.${trait(table, 'attributes').sql} @> ${parameters.planned(attributes, 'jsonb')}`,
  );
}
