import type { AsOf } from '../core/operation/as-of';
import type { ImportKind } from './import-options';
import { isLanguageTag } from './skos-terms';

export const exportFormats = ['csv', 'json', 'paths', 'gedcom', 'skos', 'dot', 'mermaid'] as const;
export type ExportFormat = (typeof exportFormats)[number];

export interface ExportOptions {
  format: ExportFormat;
  /** The moment whose data is exported, if not the present. */
  asOf?: AsOf;
  /** The key of the category or person at the top of what is exported. */
  root?: string;
  /** The one type of connection to export. */
  type?: string;
  /** The language of the names, in SKOS. */
  language?: string;
}

const EXTENSIONS: Record<string, ExportFormat> = {
  csv: 'csv',
  json: 'json',
  txt: 'paths',
  ged: 'gedcom',
  ttl: 'skos',
  dot: 'dot',
  gv: 'dot',
  mmd: 'mermaid',
};

export function formatOfFile(path: string): ExportFormat {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase();
  if (extension === undefined) return 'csv';
  if (Object.hasOwn(EXTENSIONS, extension)) return EXTENSIONS[extension];
  throw new Error(
    `No format goes with .${extension}. Use --format, or one of .${Object.keys(EXTENSIONS).join(', .')}.`,
  );
}

export function extensionOf(format: ExportFormat): string {
  return Object.keys(EXTENSIONS).find((extension) => EXTENSIONS[extension] === format)!;
}

/** What a saved file starts with. Excel takes a CSV file for UTF-8 only if it starts with a byte-order mark. */
export function fileStartOf(format: ExportFormat): string {
  return format === 'csv' ? '\ufeff' : '';
}

export function checkExportOptions(kind: ImportKind, { format, root, type, language }: ExportOptions): void {
  if (format === 'paths' && kind !== 'categories') throw new Error('Only categories can be written as a path list.');
  if (format === 'skos' && kind !== 'categories') throw new Error('Only categories can be written as SKOS.');
  if (language !== undefined && format !== 'skos') throw new Error('--language is for SKOS only.');
  if (language !== undefined && !isLanguageTag(language))
    throw new Error('--language must be a tag such as en or pt-BR.');
  if (format === 'gedcom' && kind !== 'people') throw new Error('Only people can be written as GEDCOM.');
  if (root !== undefined && kind === 'connections')
    throw new Error('Connections have no root. Use --type to keep to one type.');
  if (type !== undefined && kind !== 'connections') throw new Error('--type is for connections only.');
}
