import type { ImportFormat, ImportKind, ImportOptions } from '../import-options';
import { guessPathSeparator } from './categories/path-separator';
import { looksLikeDrawnTree } from './categories/read-drawn-tree';
import { PATH_LIST_MARK } from './categories/read-path-list';
import { shareOf } from './code-text';
import { looksLikePlink } from './people/read-plink';
import { refuseTextFormat } from './refuse-known-format';
import { findFixedColumns } from './table/read-fixed-width';
import { guessSeparator } from './table/read-csv';

const TABLE_EXTENSIONS = ['.csv', '.tsv', '.tab'];
const HEADING = /^#{1,6}\s+\S/;
const LIST_ITEM = /^\s*([-*+]|\d+[.)])\s+\S/;

/** Tells a text file's format from its first lines, with its extension as a hint. */
export function guessFormat(
  lines: string[],
  extension: string,
  kind: ImportKind,
  options: ImportOptions,
): ImportFormat {
  const start = lines.map((line) => line.slice(0, 2000)).join('\n');
  if (/^\s*0\s+(HEAD|@\S+@ +(INDI|FAM|SUBM))\b/i.test(start)) return 'gedcom';
  if (/^\.(nd)?jsonl?$/.test(extension) || /^\s*(\{\s*["}]|\[\s*[{["\]])/.test(start)) return 'json';
  if (kind === 'categories' && start.startsWith(PATH_LIST_MARK)) return 'paths';
  refuseTextFormat(start, extension);

  const filled = lines.filter((line) => !/^\s*(#|$)/.test(line));
  if (
    /^\.(ttl|nt|n3)$/.test(extension) ||
    /^\s*(@prefix\s|@base\s|PREFIX\s+\S*:\s*<|BASE\s+<|<\w+:\S*>\s+(a\s|<\w+:))/i.test(filled[0] ?? '')
  )
    return 'skos';
  if (extension === '.obo' || /^\s*(format-version:|\[Term\]\s*$)/m.test(start)) return 'obo';
  if (/^\.ya?ml$/.test(extension)) return 'yaml';
  const isMarkdownFile = /^\.(md|markdown)$/.test(extension);
  if (!isMarkdownFile && looksLikeYaml(filled)) return 'yaml';
  if (kind === 'people' && looksLikePlink(lines, extension)) return 'plink';
  if (kind !== 'categories') return 'csv';

  const tableFlags = Object.entries(options).filter(([name]) => /Columns?$|^separator$|^headerRow$/.test(name));
  if (tableFlags.some(([, value]) => value !== undefined)) return 'csv';
  if (looksLikeDrawnTree(lines)) return 'tree';
  if (looksLikeMarkdown(lines, filled, isMarkdownFile)) return 'markdown';
  return looksLikeTable(lines, filled, extension, options) ? 'csv' : 'paths';
}

/** Nearly every line is a field or a list entry, and some field opens a block or starts an entry. */
function looksLikeYaml(filled: string[]): boolean {
  const opens = (line: string, at: number): boolean =>
    /^\s*- +(id|name|title|label|source|from): /.test(line) ||
    (/^[^,;\t]+:\s*$/.test(line) && /^(\s+\S|- )/.test(filled[at + 1] ?? ''));
  // YAML would join a bullet and the deeper bullets below it into one text.
  const nestsBullets = filled.some(
    (line, at) => /^\s*- [^:]*$/.test(line) && (filled[at + 1] ?? '').search(/\S/) > line.search(/\S/),
  );
  return (
    !nestsBullets &&
    filled.some(opens) &&
    shareOf(filled, (line) => /^\s*(-( |$)|---|%YAML|[^:>]+:( |$))/.test(line)) >= 0.8
  );
}

/** In a path list, # starts a comment. So headings count only where the other lines are not paths or plain names. */
function looksLikeMarkdown(lines: string[], filled: string[], isMarkdownFile: boolean): boolean {
  const headings = lines.filter((line) => HEADING.test(line));
  const items = filled.filter((line) => LIST_ITEM.test(line));
  if (shareOf(filled, (line) => /\S > \S/.test(line)) > 0.3) return false;
  const hasLinks = items.some((line) => /\]\(/.test(line));
  const hasSections =
    headings.some((line) => line.startsWith('##')) ||
    lines.slice(lines.indexOf(filled[0])).some((line) => HEADING.test(line));
  if (!isMarkdownFile)
    return (
      hasLinks || (headings.length > 1 && (filled.length === 0 || (hasSections && items.length >= filled.length / 2)))
    );
  // A plain outline may be indented in ways that Markdown would flatten.
  const isPlainOutline = items.length === 0 || filled.every((line) => /^\s*[-*+]\s+[^*_`[\\]+$/.test(line));
  return headings.length > 0 || lines.some((line) => /^(=|-){3,}\s*$/.test(line)) || !isPlainOutline;
}

function looksLikeTable(lines: string[], filled: string[], extension: string, options: ImportOptions): boolean {
  const { separator, knownHeaders, evenness, width } = guessSeparator(lines, 'categories', options);
  if (knownHeaders > 1 || (evenness > 0.8 && separator === '\t' && filled.every((line) => !line.startsWith('\t'))))
    return true;
  if (findFixedColumns(lines) !== undefined) return true;
  const hasQuotes = filled.some((line) => line.startsWith('"'));
  if (TABLE_EXTENSIONS.includes(extension)) {
    // A path list that was only given the extension has commas in its names, unquoted and not on every line.
    return knownHeaders > 0 || evenness >= 0.8 || hasQuotes || !filled.some((line) => line.includes('>'));
  }
  if (evenness <= 0.8) return false;
  if (knownHeaders > 0 && width > 1) return true;
  // In names and in prose a space follows each comma, and between cells it seldom does.
  const isTight =
    shareOf(filled, (line) =>
      line
        .split(separator)
        .slice(1)
        .some((cell) => /^\S|^$/.test(cell)),
    ) > 0.8;
  return (
    filled.length > 1 &&
    isTight &&
    guessPathSeparator(filled) === undefined &&
    !/^\s/.test(filled[1]) &&
    (width > 2 || filled.some((line) => line.includes('"')) || !/\d/.test(filled[0]))
  );
}
