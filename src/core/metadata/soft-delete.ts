import { DeclarationError } from '../errors/declaration-error';
import { literal, sql, type Sql } from '../sql/sql';
import type { Column } from './column';

/** How a table marks the rows that count as deleted. */
export interface SoftDelete {
  column: Column;
  /** What a delete puts into the column. */
  mark: Sql;
  /** A condition that the row `alias`, or an index's row, is not deleted. */
  isLive(alias?: string): Sql;
}

/** What the option `softDelete` says: a property whose type tells how it marks a row, or a property with its mark. */
export function softDeleteOf(
  table: { column(property: string, option: string): Column },
  option: string | object | undefined,
): SoftDelete | undefined {
  if (option === undefined) return undefined;
  const entries: [string, unknown?][] = typeof option === 'string' ? [[option]] : Object.entries(option);
  if (entries.length !== 1) throw new DeclarationError('`softDelete` takes exactly one property.');
  const [[property, value]] = entries;
  const column = table.column(property, 'softDelete');
  const marking = (mark: Sql, test: Sql): SoftDelete => ({
    column,
    mark,
    isLive: (alias) => sql`${alias ? column.of(alias) : column.sql} ${test}`,
  });
  if (value != null) {
    const mark = literal(String(column.toDatabase(value)));
    return marking(mark, sql`is distinct from ${mark}`);
  }
  if (/^bool/.test(column.type)) return marking(sql`true`, sql`is not true`);
  if (/^(timestamp|date)/.test(column.type) && column.property.nullable) return marking(sql`now()`, sql`is null`);
  throw new DeclarationError(
    `\`softDelete\` needs a nullable timestamp or a boolean, and ${column.name} is neither. ` +
      `Give the value that marks a deleted record: \`softDelete: { ${column.name}: … }\`.`,
  );
}
