import type { Client } from 'pg';
import { checkExportOptions, type ExportOptions } from './export-options';
import type { ImportKind } from './import-options';
import { READ_SNAPSHOT, withTransaction } from './transaction';
import { categorySheet, categoryPicture, loadCategoryTree } from './write/categories';
import { connectionPicture, connectionSheet } from './write/connections';
import { writeCsv } from './write/csv';
import { writeGedcom } from './write/gedcom';
import { itemPicture, itemSheet, loadItems } from './write/items';
import { writeJson } from './write/json';
import { writePathList } from './write/path-list';
import { loadPeople, peoplePicture, peopleSheet } from './write/people';
import { writeDot, writeMermaid, type Picture } from './write/picture';
import type { Sheet } from './write/sheet';

type Text = AsyncIterable<string> | Iterable<string>;

/** Hands `write` the text of an export, all of it read from one snapshot. */
export async function exportData(
  url: string,
  kind: ImportKind,
  options: ExportOptions,
  write: (text: AsyncIterable<string>) => Promise<void>,
): Promise<void> {
  checkExportOptions(kind, options);
  await withTransaction(url, READ_SNAPSHOT, async (client) => write(joined(await textOf(client, kind, options))));
}

async function textOf(client: Client, kind: ImportKind, { format, root, type }: ExportOptions): Promise<Text> {
  async function either(sheet: () => Sheet | Promise<Sheet>, picture: () => Picture | Promise<Picture>): Promise<Text> {
    if (format === 'dot') return writeDot(await picture());
    if (format === 'mermaid') return writeMermaid(await picture());
    return format === 'json' ? writeJson(await sheet()) : writeCsv(await sheet(), kind);
  }
  if (kind === 'connections')
    return either(
      () => connectionSheet(client, type),
      () => connectionPicture(client, type),
    );
  if (kind === 'people') {
    const people = await loadPeople(client, root, format === 'gedcom');
    return format === 'gedcom'
      ? writeGedcom(client, people)
      : either(
          () => peopleSheet(client, people),
          () => peoplePicture(people),
        );
  }
  const tree = await loadCategoryTree(client, root);
  if (kind === 'categories') {
    return format === 'paths'
      ? writePathList(client, tree)
      : either(
          () => categorySheet(client, tree),
          () => categoryPicture(tree),
        );
  }
  const items = await loadItems(client, tree);
  return either(
    () => itemSheet(client, items),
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
