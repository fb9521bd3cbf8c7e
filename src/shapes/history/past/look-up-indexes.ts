import { createHash } from 'node:crypto';
import type { Guard } from '../../../core/engine/declaration';
import type { Catalog } from '../../../core/metadata/catalog';
import type { Column } from '../../../core/metadata/column';
import type { Table } from '../../../core/metadata/table';
import { identifier, join, literal, raw, sql } from '../../../core/sql/sql';
import { tableHistories, type TableHistory } from './table-history';

/** The columns by which reads find a table's rows. */
export function lookUpColumns({ table, shapes, sources }: TableHistory): Column[] {
  const isRecord = sources[0].isOwnNode;
  return [...table.columns.values()].filter(
    (column) =>
      ['bigint', 'uuid', 'text'].includes(column.type) &&
      (column.isReference ||
        column === table.traits.key ||
        (isRecord && column.property.primary) ||
        shapes.some(({ parent }) => parent === column)),
  );
}

/**
 * Indexes that find the earlier versions of rows by those columns. They hold only what was changed or deleted, so an
 * import adds nothing to them. Each index costs every write a little, so columns of the same name and type share one.
 */
export function lookUpIndexes(catalog: Catalog, covers: (table: Table) => boolean): Guard[] {
  const sourcesByValue = new Map<string, string[]>();
  for (const history of tableHistories(catalog).values()) {
    for (const column of history.gap || !covers(history.table) ? [] : lookUpColumns(history)) {
      const value = `((before ->> ${literal(column.fieldName).script()})::${exactType(column)})`;
      sourcesByValue.set(value, [...(sourcesByValue.get(value) ?? []), ...history.names]);
    }
  }
  return [...sourcesByValue].map(([value, sources]) => {
    const definition = sql`(${raw(value)}, commit_id, source) where before is not null and source in (${join(sources.sort().map(literal))})`;
    // The name follows the definition, so that a model with more history gets a new index.
    const name = `stemma_change_past_${createHash('sha256').update(definition.script()).digest('hex').slice(0, 8)}`;
    return {
      required: name,
      sql: sql`create index if not exists ${identifier(name)} on ${catalog.shared('stemma_change')} ${definition};`,
    };
  });
}

function exactType({ type, property }: Column): string {
  if (type !== 'bigint') return type;
  const declared = property.columnTypes[0].toLowerCase();
  return /big|8/.test(declared) ? 'bigint' : /small|2/.test(declared) ? 'smallint' : 'integer';
}
