import { firstLines, isCodeFence, readLines } from '../../input/read-text';
import { lineError, quote } from '../../report';
import type { ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { applyExtras, parseExtras, parseJson } from '../parse-extras';
import { isCode, shareOf } from '../code-text';
import { findCodeTree, type CodeTree } from './find-code-tree';
import { linkByCodes } from './link-by-codes';
import { signOfPairs, signOfParts } from './signs-in-lines';
import { refuseUnlessList } from './refuse-unless-list';
import { guessPathSeparator, sharesSteps, splitPath } from './path-separator';
import { SAMPLE_ROWS } from '../table/file-table';

/** The first line of an exported list. It turns on quoted names, which other lists do not have. */
export const PATH_LIST_MARK = '# Stemma path list';
export const EXTRAS_COMMENT = '# stemma: ';

const KEY_SEPARATORS: [string, RegExp][] = [
  [' - ', /^(\S+)\s+[-–—]\s+(\S.*)$/s],
  [' : ', /^(\S+)\s+:\s+(\S.*)$/s],
  ['\t', /^(\S+) *\t\s*(\S.*)$/s],
  [': ', /^(\S+):\s+(\S.*)$/s],
  ['|', /^([^\s|]+)\s*\|\s*([^|]+)$/],
  [';', /^([^\s;]*\d[^\s;]*)\s*;\s*(\S.*)$/s],
  [',', /^([^\s,]*\d[^\s,]*)\s*,\s*(\S.*)$/s],
  ['  ', /^([A-Z]{0,3}\d[\w.-]*) {2,}([^\s>].*)$/s],
  [' ', /^(\d[\d.]*)\s+([^\s>].*)$/s],
];

type KeySplitter = (text: string) => [id: string | undefined, path: string];

/** Reads `A > B > C` lines, with or without a leading id, and outlines that show depth by indenting. */
export async function readPathList(encoding: string, context: ReadContext): Promise<RecordSource> {
  const { file, options, report } = context;
  const head = await firstLines(file, encoding, SAMPLE_ROWS);
  if (head[0]?.trim() === PATH_LIST_MARK)
    return { records: readLinesWith(encoding, context, parseExported), attributeNames: [] };

  const indented = head.filter(isRecord);
  const sample = indented.map((text) => text.trim());
  if (sample.length === 0) throw new Error('The file is empty.');
  if (options.format === undefined) refuseUnlessList(sample);
  const isIndented = new Set(indented.map(indentOf)).size > 1;
  const codes = isIndented ? undefined : findLeadingCodes(sample, context);
  if (codes?.isSure) return readCodeLines(encoding, context);

  const splitKey = keySplitter(sample, context);
  const separator = options.pathSeparator ?? guessPathSeparator(sample.map((text) => splitKey(text)[1]));
  const outline = separator === undefined && isIndented;
  report.readAs(outline ? 'levels by indenting' : separator ? `levels between ${quote(separator)}` : 'one level');

  const paths = sample.map((text) => splitKey(text)[1]);
  const isGuess =
    options.pathSeparator === undefined && separator !== undefined && separator !== ' > ' && sample.length > 3;
  if (isGuess && !sharesSteps(paths, separator)) {
    report.doubt(
      `${quote(separator)} is taken to stand between levels, but few lines share a level. If it is part of the names, use --path-separator none.`,
    );
  }
  const pairs = options.pathSeparator === undefined && signOfPairs(paths.map((path) => splitPath(path, separator)));
  if (pairs) report.doubt(pairs);
  const isBulleted = separator === undefined && sample.every((text) => BULLET.test(text));

  // In a list with ids, lines above the first id are its title, unless they are paths or have children.
  const firstId = head.findIndex((text) => isRecord(text) && splitKey(text.trim())[0] !== undefined);
  const roots = new Set(
    sample.map((text) => splitPath(splitKey(text)[1], separator)).flatMap((path) => (path.length > 1 ? path[0] : [])),
  );
  const isTitle = (text: string): boolean => !outline && !roots.has(splitPath(text, separator)[0]);
  const titles = head.slice(0, Math.max(firstId, 0)).filter(isRecord);
  const skipped = titles.length > 0 && titles.every(isTitle) ? firstId : 0;
  if (skipped > 0) report.readAs(`title above line ${skipped + 1} skipped`);

  const open: { indent: number; name: string }[] = [];
  function parse(text: string, line: number): SourceRecord {
    const [id, rest] = splitKey(text.trim());
    if (!outline) return { line, id, path: splitPath(isBulleted ? rest.replace(BULLET, '') : rest, separator) };
    while (open.length > 0 && open.at(-1)!.indent >= indentOf(text)) open.pop();
    open.push({ indent: indentOf(text), name: rest.replace(BULLET, '') });
    return { line, id, path: open.map(({ name }) => name) };
  }
  const unused = {
    signOfLinks: options.pathSeparator === undefined ? signOfParts(paths, codes !== undefined) : undefined,
  };
  return { records: readLinesWith(encoding, context, parse, skipped), attributeNames: [], unused };
}

const BULLET = /^[-*+•]\s+/;
const CODE_AND_NAME = /^([^\s,;|]+?)\.?(?:\s*[,;|]\s*|:\s+|\s+(?:[-–—:]\s+)?)(\S.*)$/s;

function splitCode(text: string): [code: string | undefined, name: string] {
  const [, code, name] = CODE_AND_NAME.exec(text) ?? [];
  return code !== undefined && isCode(code) ? [code, name] : [undefined, text];
}

/** The hierarchy of a list such as `01 Farming`, `01.1 Orchards`, in which nearly every line is a code and a name. */
function findLeadingCodes(sample: string[], { options }: ReadContext): CodeTree | undefined {
  if (options.keySeparator === 'none' || options.pathSeparator !== undefined) return undefined;
  const lines = sample.map(splitCode);
  const codes = lines.flatMap(([code]) => code ?? []);
  const isCoded =
    codes.length >= Math.min(0.9 * sample.length, sample.length - 2) && new Set(codes).size >= 0.9 * codes.length;
  const names = lines.map(([, name]) => name);
  const separator = guessPathSeparator(names);
  const hasPaths = separator !== undefined && shareOf(names, (name) => name.includes(separator)) > 0.1;
  return isCoded && !hasPaths ? findCodeTree([...new Set(codes)]) : undefined;
}

function readCodeLines(encoding: string, context: ReadContext): RecordSource {
  const { report } = context;
  report.readAs('hierarchy in the codes before the names');
  async function* records(): AsyncGenerator<SourceRecord> {
    for await (const { line, path } of readLinesWith(encoding, context, (text, at) => ({
      line: at,
      path: [text.trim()],
    }))) {
      const [id, name] = splitCode(path![0]);
      if (id === undefined) report.leaveOutRow(line, `${quote(name)} has no code`, 'the line is left out');
      else yield { line, id, name };
    }
  }
  return { records: linkByCodes(records(), false, report), attributeNames: [] };
}

async function* readLinesWith(
  encoding: string,
  { file, report }: ReadContext,
  parse: (text: string, line: number) => SourceRecord,
  skipped = 0,
): AsyncGenerator<SourceRecord> {
  let line = 0;
  let extras: string | undefined;
  for await (const lines of readLines(file, encoding)) {
    for (const text of lines) {
      line++;
      if (text.startsWith(EXTRAS_COMMENT)) extras = text.slice(EXTRAS_COMMENT.length);
      if (line <= skipped || !isRecord(text)) continue;
      const record = applyExtras(parse(text, line), parseExtras(extras, line - 1));
      extras = undefined;
      if (record.path!.length > 0) yield record;
      else report.leaveOutRow(line, 'the path has no name in it', 'the line is left out');
    }
  }
}

const indentOf = (text: string): number => text.search(/\S/);

/** "#1 Sellers" is a name; "# Version 2" and "#Version" are comments. */
function isRecord(text: string): boolean {
  return !/^\s*($|#(?!\d))/.test(text) && !isCodeFence(text);
}

function keySplitter(sample: string[], { options, report }: ReadContext): KeySplitter {
  const chosen = options.keySeparator?.replace(/^(tab|\\t)$/, '\t');
  const [separator, pattern] =
    chosen === undefined ? (KEY_SEPARATORS.find(([, candidate]) => leadsWithIds(sample, candidate)) ?? []) : [chosen];
  if (separator === undefined || separator === 'none') {
    report.readAs('no ids');
    return (text) => [undefined, text];
  }
  report.readAs(`ids before ${quote(separator)}`);
  return (text) => {
    if (pattern) return (pattern.exec(text)?.slice(1) as [string, string] | undefined) ?? [undefined, text];
    const at = text.indexOf(separator);
    return at <= 0 ? [undefined, text] : [text.slice(0, at).trim(), text.slice(at + separator.length)];
  };
}

/** In "Men - Shoes > Boots" the dash is part of a name, which shows in the same start coming again. */
function leadsWithIds(sample: string[], pattern: RegExp): boolean {
  const matches = sample.map((text) => pattern.exec(text)).filter((match) => match !== null);
  if (matches.length === 0 || matches.length < sample.length / 2) return false;
  const namesById = new Map<string, string>();
  let clashes = 0;
  for (const [, id, path] of matches) {
    const name = path
      .split(/[>/›»]/)
      .at(-1)!
      .trim();
    if ((namesById.get(id) ?? name) !== name) clashes++;
    namesById.set(id, name);
  }
  const numbered = matches.every(([, id]) => /\d/.test(id));
  if (clashes > (numbered ? matches.length / 4 : matches.length / 20)) return false;
  const deep = matches.some(([, , path]) => /[>›»]/.test(path));
  // "10 Speed" and "2024 Models" are names unless the list has paths and every line is numbered.
  if (pattern === KEY_SEPARATORS.at(-1)![1]) return deep && matches.length === sample.length;
  return numbered || (deep && matches.length > 1) || matches.every(([, id]) => id.includes('://'));
}

const EXPORTED_PART = /("(?:[^"\\]|\\.)*"|.+?)(\s+:\s+|\s+>\s+|$)/gsy;

function parseExported(text: string, line: number): SourceRecord {
  const record: SourceRecord = { line, path: [] };
  for (const [, part, separator] of text.trim().matchAll(EXPORTED_PART)) {
    const name = part.startsWith('"') ? parseJson(part) : part;
    if (typeof name !== 'string') throw lineError(line, `the quotes of ${quote(part)} are not closed.`);
    if (separator.includes(':') && record.id === undefined && record.path!.length === 0) record.id = name;
    else record.path!.push(name);
  }
  return record;
}
