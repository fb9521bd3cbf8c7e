import type { Column } from '../../core/metadata/column';
import { join, literal, sql, type Sql } from '../../core/sql/sql';

/** A JSON object with these columns of the row `alias`, each as text under its property's name. */
export function linkTexts(columns: Column[], alias: string): Sql {
  return sql`jsonb_build_object(${join(columns.map((column) => sql`${literal(column.name)}, ${column.of(alias)}::text`))})`;
}
