import { escapeIdentifier, type Client } from 'pg';
import { catalogOf } from '../core/engine/declaration';
import type { AsOf } from '../core/operation/as-of';
import { byName, type RowReader } from '../core/sql/row-reader';
import { View } from '../core/sql/view';
import { openOrm } from '../database/orm';
import { builtInModel } from '../model';
import { PastTables } from '../shapes/history/past/past-tables';
import { withValues } from '../shapes/history/past/statement-text';

/**
 * Makes the names of the built-in tables mean their rows of that moment, for the rest of the client's transaction.
 * PostgreSQL looks among temporary views first, so every export reads the past without knowing of it.
 */
export async function showPast(client: Client, url: string, asOf: AsOf): Promise<void> {
  const orm = await openOrm({ url, entities: builtInModel.entities });
  try {
    const catalog = catalogOf(orm, builtInModel.declarations);
    const past = await PastTables.open(readerOn(client), catalog, View.unfiltered, {
      asOf,
      steady: true,
      covers: () => true,
    });
    // A view gets its table's name only when all are made, since each must read the real tables.
    const tables = catalog.all().map((table, index) => ({ table, view: `past_${index}` }));
    for (const { table, view } of tables)
      await client.query(`create temporary view ${view} as ${withValues(past.rows(table))}`);
    for (const { table, view } of tables)
      await client.query(`alter view pg_temp.${view} rename to ${escapeIdentifier(table.meta.tableName)}`);
  } finally {
    await orm.close();
  }
  await client.query('set transaction read only');
}

function readerOn(client: Client): RowReader {
  const asText = { getTypeParser: () => (text: string) => text };
  return {
    async rows(statement) {
      const { text, values } = statement.statement();
      const { rows, fields } = await client.query({ text, values, rowMode: 'array', types: asText });
      return byName({ rows, columns: fields, truncated: false }, (value) => value);
    },
  };
}
