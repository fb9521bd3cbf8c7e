import { importLimits, refuseLargeFile, refuseManyRecords } from '../import-limits';
import type { ImportFormat, ImportKind } from '../import-options';
import { describeEncoding, detectEncoding } from '../input/detect-encoding';
import { checkTextFile, firstLines, headLines, isCodeFence } from '../input/read-text';
import type { ConnectionSource, ReadContext, RecordSource } from '../record-source';
import { quote } from '../report';
import { readCategoryTable } from './categories/read-category-table';
import { readDrawnTree } from './categories/read-drawn-tree';
import { readObo } from './categories/read-obo';
import { readPathList } from './categories/read-path-list';
import { readEdgeList } from './connections/read-edge-list';
import { readNodes } from './connections/read-nodes';
import { documentTable } from './document/document-table';
import { readJsonValues } from './document/json-values';
import { findNodeLink, linksAsParents } from './document/node-link';
import { guessFormat } from './guess-format';
import { readItemTable } from './items/read-item-table';
import { declaredEncoding } from './people/gedcom-records';
import { readGedcom } from './people/read-gedcom';
import { readPeopleTable } from './people/read-people-table';
import { readPlink } from './people/read-plink';
import { refuseBinaryFormat } from './refuse-known-format';
import type { FileTable } from './table/file-table';
import { toTable } from './table/header-row';
import { describeSeparator, guessSeparator, readCsv } from './table/read-csv';
import { findFixedColumns, readFixedWidth } from './table/read-fixed-width';

const tableReaders = { categories: readCategoryTable, people: readPeopleTable, items: readItemTable };

interface FormatDescription {
  /** What the summary calls it. */
  title: string;
  /** The one kind of record that it can hold, and the sentence that says so. */
  only?: [ImportKind, string];
  /** For a format that does not come down to a table. A parser from another package is loaded only when needed. */
  read?(encoding: string, context: ReadContext): RecordSource | Promise<RecordSource>;
}

const FORMATS: Record<ImportFormat, FormatDescription> = {
  csv: { title: 'table' },
  xlsx: { title: 'xlsx' },
  json: { title: 'JSON' },
  yaml: { title: 'YAML' },
  plink: { title: 'PLINK pedigree', only: ['people', 'This is a PLINK pedigree.'] },
  gedcom: { title: 'GEDCOM', only: ['people', 'This is a GEDCOM file.'], read: readGedcom },
  paths: { title: 'path list', only: ['categories', 'A path list holds categories.'], read: readPathList },
  tree: { title: 'drawn tree', only: ['categories', 'A drawn tree holds categories.'], read: readDrawnTree },
  obo: { title: 'OBO', only: ['categories', 'This is an OBO ontology.'], read: readObo },
  markdown: {
    title: 'Markdown',
    only: ['categories', 'A Markdown outline holds categories.'],
    read: async (encoding, context) => (await import('./categories/read-markdown.js')).readMarkdown(encoding, context),
  },
  skos: {
    title: 'Turtle',
    only: ['categories', 'This is Turtle, which is read as a SKOS thesaurus.'],
    read: async (encoding, context) => (await import('./categories/read-skos.js')).readSkos(encoding, context),
  },
};

interface Detected {
  format: ImportFormat;
  encoding: string;
}

/** Works out a file's format from its content, and reads it. Nothing here needs a database. */
export async function readRecords(kind: keyof typeof tableReaders, context: ReadContext): Promise<RecordSource> {
  const detected = await detectFormat(kind, context);
  const source = await FORMATS[detected.format].read?.(detected.encoding, context);
  if (source) return source;
  const values = await readDocument(detected, context);
  if (!values) return tableReaders[kind](await readTable(detected, kind, context), context);

  const network = kind === 'items' ? undefined : findNodeLink(values);
  if (!network || network.links.length === 0) return tableReaders[kind](documentTable(values, kind, context), context);
  const hasOwnParents = network.nodes.some((node) => Object.keys(node).some((field) => /^parent/i.test(field)));
  if (kind === 'people') {
    context.report.doubt(
      'Only the nodes are read. To import their links too, use stemma import connections with --type.',
    );
  } else if (!hasOwnParents && context.options.parentColumn === undefined) {
    const { isTree, strayChildren } = linksAsParents(network);
    if (strayChildren.length > 0) doubtStrays(strayChildren, 'their links are left out', context);
    if (!isTree) {
      context.report.doubt(
        "The links form no tree, and each source is taken for its target's parent. To leave them out, use --parent-column none.",
      );
    }
  }
  return tableReaders[kind](documentTable([network.nodes], kind, context), context);
}

export async function readConnections(context: ReadContext): Promise<ConnectionSource> {
  const detected = await detectFormat('connections', context);
  const values = await readDocument(detected, context);
  if (!values) return readEdgeList(await readTable(detected, 'connections', context), context);
  const network = findNodeLink(values);
  const edges = readEdgeList(documentTable(network ? [network.links] : values, 'connections', context), context);
  if (!network) return edges;
  // A name among known ones may be someone who is not listed. A number is more likely a place that was counted from 1.
  const { nodes, links, strays } = network;
  if (nodes.length > 0 && strays.some((end) => strays.length === 2 * links.length || /^\d+$/.test(end)))
    doubtStrays(strays, "they are taken for other people's keys", context);
  return { ...edges, people: readNodes(nodes, context) };
}

function doubtStrays(strays: string[], outcome: string, { report }: ReadContext): void {
  report.doubt(
    `Some of the links' ends, such as ${quote(strays[0])}, name no node, so ${outcome}. An end must be a node's id, or its place in the list, counted from 0.`,
  );
}

async function readDocument({ format, encoding }: Detected, { file }: ReadContext): Promise<unknown[] | undefined> {
  if (format === 'yaml') return (await import('./document/yaml-values.js')).readYamlValues(file, encoding);
  return format === 'json' ? readJsonValues(file, encoding) : undefined;
}

async function readTable({ format, encoding }: Detected, kind: ImportKind, context: ReadContext): Promise<FileTable> {
  if (format === 'plink') return readPlink(encoding, context);
  if (format === 'xlsx')
    return toTable(await (await import('./table/read-xlsx.js')).readXlsx(kind, context), true, kind, context);
  const lines = (await firstLines(context.file, encoding, 200)).filter((line) => !isCodeFence(line));
  const starts = kind === 'categories' && context.options.separator === undefined ? findFixedColumns(lines) : undefined;
  if (starts) {
    context.report.readAs('columns of fixed width');
    return toTable(readFixedWidth(context.file, encoding, starts), false, kind, context);
  }
  const { separator } = guessSeparator(lines, kind, context.options);
  context.report.readAs(describeSeparator(separator));
  return toTable(readCsv(context.file, encoding, separator), false, kind, context);
}

async function detectFormat(kind: ImportKind, { file, options, report }: ReadContext): Promise<Detected> {
  refuseLargeFile(file.size, importLimits.textBytes, 'a file');
  const head = await file.head();
  refuseBinaryFormat(head);
  if (options.format === 'xlsx' || (!options.format && head.toString('latin1', 0, 4) === 'PK\x03\x04'))
    return { format: 'xlsx', encoding: '' };

  const encoding = await detectEncoding(file, options.encoding, declaredEncoding(head));
  const format = options.format ?? guessFormat(headLines(head, encoding.name), file.extension, kind, options);
  const { title, only } = FORMATS[format];
  if (only && only[0] !== kind) throw new Error(`${only[1]} Use stemma import ${only[0]}.`);
  refuseIdleFlags(format, options);
  report.readAs(title);
  report.readAs(describeEncoding(encoding));

  if (format === 'json') refuseLargeFile(file.size, importLimits.jsonBytes, 'JSON');
  if (format !== 'gedcom') {
    const lines = await checkTextFile(file, encoding.name);
    // Allows for a header and titles; the exact count is kept while reading.
    if (['csv', 'paths', 'tree', 'plink'].includes(format)) refuseManyRecords(lines - 50);
  }
  return { format, encoding: encoding.name };
}

/** A flag that names a column cannot be honoured in an outline or a thesaurus. */
function refuseIdleFlags(format: ImportFormat, options: ReadContext['options']): void {
  const flag = Object.entries(options).find(([name, value]) => /Columns?$/.test(name) && value !== undefined)?.[0];
  if (flag !== undefined && ['skos', 'obo', 'markdown', 'tree'].includes(format))
    throw new Error(
      `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} is for tables, and this file is read as ${FORMATS[format].title}. See --format.`,
    );
  if (options.language !== undefined && FORMATS[format].read && format !== 'skos')
    throw new Error(`--language is for SKOS and tables, and this file is read as ${FORMATS[format].title}.`);
}
