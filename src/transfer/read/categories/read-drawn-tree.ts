import { stripVTControlCharacters } from 'node:util';
import { isCodeFence, readLines } from '../../input/read-text';
import type { ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { shareOf } from '../code-text';

/** The lines before a name, as `tree` draws them in Unicode, in ASCII and on Windows, and as `npm ls` does. */
const BRANCH = /^[\s│┃|]*(?:[├└┣┗╰][─━┬]*|[|`+\\]-{2,})\s*/;
const TRUNK = /^[\s│┃|]*/;
const NO_RECORD = /^(\d+ director(y|ies)(, \d+ files?)?|Folder PATH listing.*|Volume serial number.*|([A-Z]:)?\.\/?|)$/;

export function looksLikeDrawnTree(lines: string[]): boolean {
  const filled = lines.filter((line) => line.trim() !== '' && !isCodeFence(line));
  const branches = filled.filter((line) => BRANCH.test(line) && /[\p{L}\p{N}]/u.test(line) && !/[|+]\s*$/.test(line));
  return (
    branches.length > 0 &&
    shareOf(filled, (line) => BRANCH.test(line) || /^[\s│┃|]/.test(line) || NO_RECORD.test(line.trim())) >= 0.5
  );
}

/** The further right a name starts, the deeper it is. A root that is only "." is no category. */
export function readDrawnTree(encoding: string, { file }: ReadContext): RecordSource {
  async function* records(): AsyncGenerator<SourceRecord> {
    const open: { indent: number; name: string }[] = [];
    let line = 0;
    for await (const lines of readLines(file, encoding)) {
      for (const coloured of lines) {
        line++;
        const text = stripVTControlCharacters(coloured);
        const branch = BRANCH.exec(text);
        const indent = (branch ?? TRUNK.exec(text)!)[0].length;
        const name = text.slice(indent).trim();
        if (name === '' || isCodeFence(name) || (!branch && NO_RECORD.test(name))) continue;
        while (open.length > 0 && open.at(-1)!.indent >= indent) open.pop();
        open.push({ indent, name: name.replace(/(?<=.)\/$/, '') });
        yield { line, path: open.map((step) => step.name) };
      }
    }
  }
  return { records: records(), attributeNames: [] };
}
