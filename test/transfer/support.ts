import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportData } from '../../src/transfer/export-data';
import type { ExportOptions } from '../../src/transfer/export-options';
import { importFile } from '../../src/transfer/import-file';
import type { ImportKind, ImportOptions } from '../../src/transfer/import-options';
import { createTestDatabase, type TestDatabase } from '../support/database';

export const fixture = (name: string) => join(__dirname, '..', 'fixtures', name);

/** A database for the tests of one file, emptied of records before each. */
export function useDatabase() {
  let database: TestDatabase;
  const folder = mkdtempSync(join(tmpdir(), 'stemma-transfer-'));
  beforeAll(async () => void (database = await createTestDatabase()));
  afterAll(async () => {
    rmSync(folder, { recursive: true });
    await database.drop();
  });

  const db = {
    folder,
    get url() {
      return database.url;
    },
    query: (sql: string, values?: unknown[]) => database.query(sql, values),
    /** The first column of each row. */
    column: async (sql: string) => (await db.query(sql)).map((row) => Object.values(row)[0]),
    empty: () =>
      db.query(`delete from stemma_item_category; delete from stemma_item; delete from stemma_category_link; delete from stemma_category;
        delete from stemma_relationship; delete from stemma_parent_link; delete from stemma_person;
        delete from stemma_relationship_type where name not in ('FRIEND', 'FAMILY', 'SPOUSE', 'FOLLOWS', 'BLOCKED')`),

    file(content: string | Buffer, name = 'input.csv') {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
    async importPath(kind: ImportKind, path: string, options: ImportOptions = {}) {
      const report = await importFile((work) => work(database.url), kind, path, options);
      const changes = report.tallies.flatMap(({ what, inFile: _, ...counts }) =>
        Object.entries(counts).flatMap(([verb, count]) => (count > 0 ? `${count} ${what} ${verb}` : [])),
      );
      const warnings = [...report.warnings.map(({ line, message }) => `${line}: ${message}`), ...report.doubts];
      return { changes, warnings, reading: report.reading, preview: report.preview };
    },
    import: (
      kind: ImportKind,
      content: string | Buffer,
      { name, ...options }: ImportOptions & { name?: string } = {},
    ) => db.importPath(kind, db.file(content, name), options),
    async export(kind: ImportKind, options: ExportOptions) {
      let text = '';
      await exportData(database.url, kind, options, async (pieces) => {
        for await (const piece of pieces) text += piece;
      });
      return text;
    },

    /** The categories as `name=key(children)`, in sibling order. */
    async tree({ keys = true } = {}) {
      const links = await db.query(
        'select parent_id, c.id, key, name from stemma_category_link join stemma_category c on c.id = child_id order by position',
      );
      const list = (parent: string | null): string =>
        links
          .filter((link) => link.parent_id === parent)
          .map(({ id, key, name }) =>
            `${name}${keys && key !== null ? `=${key}` : ''}(${list(id)})`.replace(/\(\)$/, ''),
          )
          .join(' ');
      return list(null);
    },
    parentsOf: (key: string) =>
      db.column(`select p.key from stemma_category c join stemma_category_link on child_id = c.id
        join stemma_category p on p.id = parent_id where c.key = '${key}' order by rank`),
    attributesOf: async (table: string, key: string) =>
      (await db.column(`select attributes from stemma_${table} where key = '${key}'`))[0],
    historyLength: async () => Number((await db.column('select count(*) from stemma_change'))[0]),
  };
  beforeEach(db.empty);
  return db;
}
