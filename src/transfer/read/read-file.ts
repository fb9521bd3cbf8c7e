import type { ImportFormat, ImportKind } from '../import-options';
import { describeEncoding, detectEncoding } from '../input/detect-encoding';
import { checkTextFile, firstLines } from '../input/read-text';
import { importLimits, refuseLargeFile, refuseManyRecords } from '../import-limits';
import type { ConnectionSource, ReadContext, RecordSource } from '../record-source';
import { readCategoryTable } from './categories/read-category-table';
import { describeSeparator, guessSeparator, readCsv } from './table/read-csv';
import { readEdgeList } from './connections/read-edge-list';
import { readGedcom } from './people/read-gedcom';
import { declaredEncoding } from './people/gedcom-records';
import { toTable } from './table/header-row';
import { looksLikePlink, readPlink } from './people/read-plink';
import { readItemTable } from './items/read-item-table';
import { readJson } from './document/read-json';
import { PATH_LIST_MARK, readPathList } from './categories/read-path-list';
import { readPeopleTable } from './people/read-people-table';
import type { FileTable } from './table/file-table';
import { readXlsx } from './table/read-xlsx';

const tableReaders = { categories: readCategoryTable, people: readPeopleTable, items: readItemTable };

const UNREADABLE: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old Excel workbook, or one with a password. Save it as xlsx or CSV'],
  [/^\p{Cc}\x8b\p{Cc}/u, 'compressed. Unpack it first; if it is a dump, use stemma restore'],
  [/^%PDF-/, 'a PDF document. Save the data as CSV'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html)/i, 'XML or HTML. Save the data as CSV or JSON'],
];

/** Works out a file's format from its content, and reads it. Nothing here needs a database. */
export async function readRecords(kind: keyof typeof tableReaders, context: ReadContext): Promise<RecordSource> {
  const { format, encoding } = await detectFormat(kind, context);
  if (format === 'gedcom') return readGedcom(encoding, context);
  if (format === 'paths') return readPathList(encoding, context);
  return tableReaders[kind](await readTable(format, encoding, kind, context), context);
}

export async function readConnections(context: ReadContext): Promise<ConnectionSource> {
  const { format, encoding } = await detectFormat('connections', context);
  return readEdgeList(await readTable(format, encoding, 'connections', context), context);
}

async function readTable(
  format: ImportFormat,
  encoding: string,
  kind: ImportKind,
  context: ReadContext,
): Promise<FileTable> {
  if (format === 'json') return readJson(kind, encoding, context);
  if (format === 'plink') return readPlink(encoding, context);
  if (format === 'xlsx') return toTable(await readXlsx(kind, context), true, kind, context);
  const { separator } = guessSeparator(await firstLines(context.file, encoding, 200), kind, context.options);
  context.report.readAs(describeSeparator(separator));
  return toTable(readCsv(context.file, encoding, separator), false, kind, context);
}

async function detectFormat(
  kind: ImportKind,
  context: ReadContext,
): Promise<{ format: ImportFormat; encoding: string }> {
  const { file, options, report } = context;
  refuseLargeFile(file.size, importLimits.textBytes, 'a file');
  const head = await file.head();
  const start = head.toString('latin1', 0, 200);
  if (options.format === 'xlsx' || (!options.format && start.startsWith('PK\x03\x04')))
    return { format: 'xlsx', encoding: '' };
  const unreadable = UNREADABLE.find(([pattern]) => pattern.test(start));
  if (unreadable) throw new Error(`The file is ${unreadable[1]}.`);

  const encoding = await detectEncoding(file, options.encoding, declaredEncoding(head));
  const format =
    options.format ?? (await guessTextFormat(encoding.name === 'ANSEL' ? 'latin1' : encoding.name, kind, context));
  if (format === 'gedcom' && kind !== 'people') throw new Error('This is a GEDCOM file. Use stemma import people.');
  if (format === 'paths' && kind !== 'categories')
    throw new Error('A path list holds categories. Use stemma import categories.');
  report.readAs(
    { csv: 'table', json: 'JSON', paths: 'path list', gedcom: 'GEDCOM', plink: 'PLINK pedigree' }[format as string]!,
  );
  report.readAs(describeEncoding(encoding));

  if (format === 'json') refuseLargeFile(file.size, importLimits.jsonBytes, 'JSON');
  if (format !== 'gedcom') {
    const lines = await checkTextFile(file, encoding.name);
    // Allows for a header and titles; the exact count is kept while reading.
    if (format !== 'json') refuseManyRecords(lines - 50);
  }
  return { format, encoding: encoding.name };
}

async function guessTextFormat(
  encoding: string,
  kind: ImportKind,
  { file, options }: ReadContext,
): Promise<ImportFormat> {
  const start = (await file.head()).toString('latin1', 0, 400).replace(/^[\xef\xbb\xbf\xfe\xff]+|\0/g, '');
  if (/^\s*0\s+(HEAD|@\S+@ +(INDI|FAM|SUBM))\b/i.test(start)) return 'gedcom';
  if (/^\.(nd)?jsonl?$/.test(file.extension) || /^\s*(\{\s*["}]|\[\s*[{["\]])/.test(start)) return 'json';
  if (kind === 'people' && looksLikePlink(await firstLines(file, encoding, 200), file.extension)) return 'plink';
  if (kind !== 'categories') return 'csv';
  if (start.startsWith(PATH_LIST_MARK)) return 'paths';
  const tableFlags = Object.entries(options).filter(([name]) => /Columns?$|^separator$|^headerRow$/.test(name));
  if (tableFlags.some(([, value]) => value !== undefined)) return 'csv';

  const lines = await firstLines(file, encoding, 200);
  const { separator, knownHeaders, evenness, width } = guessSeparator(lines, kind, options);
  const filled = lines.filter((line) => !/^\s*(#|$)/.test(line));
  if (knownHeaders > 1 || (evenness > 0.8 && separator === '\t' && filled.every((line) => !line.startsWith('\t'))))
    return 'csv';
  if (!['.csv', '.tsv', '.tab'].includes(file.extension))
    return knownHeaders > 0 && width > 1 && evenness > 0.8 ? 'csv' : 'paths';
  // A path list that was only given the extension has commas in its names, unquoted and not on every line.
  const listed =
    knownHeaders === 0 &&
    evenness < 0.8 &&
    filled.some((line) => line.includes('>')) &&
    !filled.some((line) => line.startsWith('"'));
  return listed ? 'paths' : 'csv';
}
