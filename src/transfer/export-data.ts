import { types, type Client } from 'pg';
import { keepSpelling, parseExactJson } from './exact-json';
import { checkExportOptions, type ExportOptions } from './export-options';
import type { ImportKind } from './import-options';
import { READ_SNAPSHOT, withTransaction } from './with-transaction';
import { categoryTable, categoryPicture, fetchCategoryTree } from './write/exported-categories';
import { connectionPicture, connectionTable } from './write/exported-connections';
import { writeCsv } from './write/write-csv';
import { writeGedcom } from './write/write-gedcom';
import { itemPicture, itemTable, fetchItems } from './write/exported-items';
import { writeJson } from './write/write-json';
import { writePathList } from './write/write-path-list';
import { fetchPeople, peoplePicture, peopleTable } from './write/exported-people';
import { writeDot, writeMermaid, type Picture } from './write/write-picture';
import type { ExportTable } from './write/export-table';

type Text = AsyncIterable<string> | Iterable<string>;

/** Hands `write` the text of an export, all of it read from one snapshot. */
export async function exportData(
  url: string,
  kind: ImportKind,
  options: ExportOptions,
  write: (text: AsyncIterable<string>) => Promise<void>,
): Promise<void> {
  checkExportOptions(kind, options);
  await withTransaction(url, options.asOf ? 'begin isolation level repeatable read' : READ_SNAPSHOT, async (client) => {
    if (options.asOf) await (await import('./show-past.js')).showPast(client, url, options.asOf);
    client.setTypeParser(types.builtins.JSONB, (text: string) => parseExactJson(text, keepSpelling));
    await write(joined(await textOf(client, kind, options)));
  });
}

async function textOf(
  client: Client,
  kind: ImportKind,
  { format, root, type, language }: ExportOptions,
): Promise<Text> {
  async function either(
    table: () => ExportTable | Promise<ExportTable>,
    picture: () => Picture | Promise<Picture>,
  ): Promise<Text> {
    if (format === 'dot') return writeDot(await picture());
    if (format === 'mermaid') return writeMermaid(await picture());
    return format === 'json' ? writeJson(await table()) : writeCsv(await table(), kind);
  }
  if (kind === 'connections')
    return either(
      () => connectionTable(client, type),
      () => connectionPicture(client, type),
    );
  if (kind === 'people') {
    const people = await fetchPeople(client, root, format === 'gedcom');
    return format === 'gedcom'
      ? writeGedcom(client, people)
      : either(
          () => peopleTable(client, people),
          () => peoplePicture(people),
        );
  }
  const tree = await fetchCategoryTree(client, root);
  if (format === 'skos') return (await import('./write/write-skos.js')).writeSkos(client, tree, language);
  if (kind === 'categories') {
    return format === 'paths'
      ? writePathList(client, tree)
      : either(
          () => categoryTable(client, tree),
          () => categoryPicture(tree),
        );
  }
  const items = await fetchItems(client, tree);
  return either(
    () => itemTable(client, items),
    () => itemPicture(items),
  );
}

/** Lines are joined into larger pieces, since each write costs a system call. */
async function* joined(lines: Text): AsyncGenerator<string> {
  let piece = '';
  for await (const line of lines) {
    if ((piece += line).length < 64 * 1024) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
