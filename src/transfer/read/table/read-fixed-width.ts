import type { InputFile } from '../../input/input-file';
import { readLines } from '../../input/read-text';
import { isCode } from '../code-text';
import type { FileRow } from './file-table';

/**
 * Where the columns start in a list of codes that is padded with spaces to line up. Undefined unless every line has
 * three or more cells at the same places, the first of them a code.
 */
export function findFixedColumns(all: string[]): number[] | undefined {
  const lines = all.filter((line) => line.trim() !== '').map((line) => line.replaceAll('\u00a0', ' '));
  if (lines.length < 4 || lines.some((line) => /\t| > /.test(line) || !isCode(line.split(' ', 1)[0]))) return undefined;
  const starts = [0];
  let isPadded = false;
  for (let at = 2; at < Math.min(lines[0].length, 500); at++) {
    if (!lines.every((line) => line[at - 1] === ' ' && (line[at] ?? ' ') !== ' ')) continue;
    // Names may share their first word, so a single space ends a cell only after a code.
    const followsPadding = lines.some((line) => line[at - 2] === ' ');
    if (!followsPadding && !lines.every((line) => isCode(line.slice(starts.at(-1), at - 1)))) continue;
    if (lines.every((line) => /^[-–—:|] /.test(line.slice(at)))) return undefined;
    isPadded ||= followsPadding;
    starts.push(at);
  }
  return starts.length > 2 && isPadded ? starts : undefined;
}

export async function* readFixedWidth(file: InputFile, encoding: string, starts: number[]): AsyncGenerator<FileRow> {
  let line = 0;
  for await (const lines of readLines(file, encoding)) {
    for (const text of lines)
      yield { line: ++line, cells: starts.map((start, column) => text.slice(start, starts[column + 1])) };
  }
}
