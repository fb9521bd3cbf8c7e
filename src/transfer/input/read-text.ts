import { decode, getDecoder } from 'iconv-lite';
import { importLimits, refuseLargeFile } from '../import-limits';
import { lineError } from '../report';
import type { InputFile } from './input-file';

const LINE_END = /\r\n|\r|\n/;

/** The file as text without a byte-order mark. A CRLF is never split between two chunks. */
export async function* readText(file: InputFile, encoding: string): AsyncGenerator<string> {
  if (encoding === 'ANSEL') throw new Error('ANSEL is read in GEDCOM files only.');
  const decoder = getDecoder(encoding as 'utf8');
  let held = '';
  for await (const chunk of file.chunks()) {
    const text = held + decoder.write(chunk);
    // Also holds back the end-of-file mark of DOS programs, to drop it if nothing follows.
    held = text.endsWith('\r') || text.endsWith('\x1a') ? text.slice(-1) : '';
    yield held ? text.slice(0, -1) : text;
  }
  yield (held === '\r' ? held : '') + (decoder.end() ?? '');
}

/** Lines in batches, since awaiting each of a million lines costs more than reading them. */
export async function* readLines(file: InputFile, encoding: string): AsyncGenerator<string[]> {
  let rest = '';
  let count = 0;
  for await (const text of readText(file, encoding)) {
    const lines = text.split(LINE_END);
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    count += lines.length;
    if (rest.length > importLimits.rowBytes) throw lineError(count + 1, 'the line is longer than 16 MB, the limit.');
    yield lines;
  }
  if (rest !== '') yield [rest];
}

/** For the parsers that cannot stream. Every line end becomes a line feed. */
export async function readWholeText(file: InputFile, encoding: string, format: string): Promise<string> {
  refuseLargeFile(file.size, importLimits.wholeTextBytes, format);
  let text = '';
  for await (const piece of readText(file, encoding)) text += piece.replace(/\r\n?/g, '\n');
  return text;
}

export async function firstLines(file: InputFile, encoding: string, count: number): Promise<string[]> {
  let first: string[] = [];
  let characters = 0;
  for await (const lines of readLines(file, encoding)) {
    first = first.concat(lines);
    for (const line of lines) characters += line.length;
    if (first.length >= count || characters > importLimits.rowBytes) break;
  }
  return first.slice(0, count);
}

/** The first lines in a file's first bytes. Unlike `firstLines` it never reads on, though a file may be one long line. */
export function headLines(head: Buffer, encoding: string): string[] {
  return decode(head, encoding === 'ANSEL' ? 'latin1' : encoding)
    .replace(/^(\ufeff|\xef\xbb\xbf)+/, '')
    .split(LINE_END, 200);
}

/** Text that is copied from a chat or a README often keeps the ``` lines around it. */
export function isCodeFence(line: string): boolean {
  return line.startsWith('```') && /^```\w*\s*$/.test(line);
}

export function countLineEnds(text: string): number {
  return text.includes('\n') || text.includes('\r') ? text.split(LINE_END).length - 1 : 0;
}

/**
 * Refuses what is not text before anything is loaded, and counts the lines that could be records:
 * those that are not empty, not comments, and not inside a quoted cell.
 */
export async function checkTextFile(file: InputFile, encoding: string): Promise<number> {
  let line = 0;
  let records = 0;
  let quoted = false;
  let undamaged = !/^utf-?8$/i.test(encoding);
  for await (const lines of readLines(file, encoding)) {
    for (const text of lines) {
      line++;
      if (text.includes('\0')) throw lineError(line, 'there is a NUL character. Is this a text file? See --encoding.');
      if (text.includes('\ufffd') && !(undamaged ||= await isUtf8(file))) {
        throw lineError(
          line,
          `there are bytes that are not ${encoding}. Mend them, or name the encoding with --encoding.`,
        );
      }
      if (!quoted && /^\s*[^\s#,;]|^[,;\t]+[^\s,;]/.test(text)) records++;
      for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) quoted = !quoted;
    }
  }
  return records;
}

/** Tells a replacement character that the file really holds from one that decoding put there. */
async function isUtf8(file: InputFile): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of file.chunks()) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}
