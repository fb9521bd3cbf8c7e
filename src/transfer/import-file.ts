import type { ImportKind, ImportOptions } from './import-options';
import { InputFile, type Upload } from './input/input-file';
import { loadCategories } from './load/load-categories';
import { loadConnections } from './load/load-connections';
import type { LoadContext } from './load/load-context';
import { loadItems } from './load/load-items';
import { loadPeople } from './load/load-people';
import { readConnections, readRecords } from './read/read-file';
import { Report } from './report';
import type { ReadContext } from './record-source';
import { tidyTables, withTransaction } from './with-transaction';

const loaders = { categories: loadCategories, people: loadPeople, items: loadItems };

const TABLES: Record<ImportKind, string[]> = {
  categories: ['stemma_category', 'stemma_category_link'],
  people: ['stemma_person', 'stemma_parent_link', 'stemma_relationship'],
  connections: ['stemma_person', 'stemma_relationship'],
  items: ['stemma_item', 'stemma_item_category'],
};

/** Lends a database's URL to `work`. It is called only once the file has proved readable. */
export type WithDatabase = (work: (url: string) => Promise<void>) => Promise<void>;

/** Imports one file in one transaction. */
export async function importFile(
  withDatabase: WithDatabase,
  kind: ImportKind,
  source: string | Upload,
  options: ImportOptions,
  report = new Report(options.strict),
): Promise<Report> {
  const file = await (typeof source === 'string' ? InputFile.open(source) : InputFile.of(source));
  try {
    report.progress('Looking at the file');
    const load = await prepare(kind, { file, options, report });
    await withDatabase((url) =>
      withTransaction(url, 'begin isolation level read committed', async (client) => {
        await client.query("select set_config('stemma.actor', $1, true)", [options.actor ?? 'import']);
        await load({ client, options, report });
        const changed = report.tallies.reduce(
          (sum, { created, updated, removed }) => sum + created + updated + removed,
          0,
        );
        // Even taking the locks is a write, which would empty every server's cache for nothing.
        if (options.dryRun || changed === 0) return;
        const { rows } = await client.query<{ id: string }>(
          "select concat_ws('-', id, nonce) as id from stemma_commit where id = (select stemma_current_commit())",
        );
        report.commit = rows.at(0)?.id;
        await client.query('commit');
        report.committed = true;
        report.progress('Updating statistics');
        await tidyTables(client, [...TABLES[kind], 'stemma_change'], changed);
      }),
    );
    return report;
  } finally {
    await file.close();
  }
}

async function prepare(kind: ImportKind, context: ReadContext): Promise<(context: LoadContext) => Promise<void>> {
  if (kind === 'connections') return loadConnections.bind(undefined, await readConnections(context));
  return loaders[kind].bind(undefined, await readRecords(kind, context));
}
