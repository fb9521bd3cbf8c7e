import { readLines } from '../../input/read-text';
import type { ReadContext } from '../../record-source';
import { shareOf } from '../code-text';
import { SAMPLE_ROWS, type FileRow, type FileTable } from '../table/file-table';

const HEADERS = ['family', 'id', 'father', 'mother', 'sex', 'phenotype'];
const SEXES: Record<string, string> = { 1: 'M', 2: 'F', M: 'M', F: 'F' };

const isRecord = (line: string): boolean => !/^\s*(#|$)/.test(line);

/** One field more than is read, since a line of a .ped file may go on with a million genotypes. */
const fieldsOf = (line: string): string[] => line.trim().split(/\s+/, HEADERS.length + 1);

/** Whether these lines are family, id, father, mother and sex, with no header, as in PLINK's .fam and .ped files. */
export function looksLikePlink(lines: string[], extension: string): boolean {
  const rows = lines.filter(isRecord).map(fieldsOf);
  const fits = (fields: string[]): boolean => /^([012MF]|-9|NA|other|unknown)$/i.test(fields[4] ?? '');
  if (rows.length === 0 || !fits(rows[0]) || shareOf(rows, fits) < 0.9) return false;
  if (/^\.(t?fam|ped|pre)$/.test(extension)) return true;
  const ids = new Set(['0', ...rows.map(([, id]) => id)]);
  return shareOf(rows, ([, , father, mother]) => ids.has(father) && ids.has(mother)) >= 0.8;
}

export async function readPlink(encoding: string, { file, report }: ReadContext): Promise<FileTable> {
  const rows: FileRow[] = [];
  let line = 0;
  let hasMore = false;
  for await (const lines of readLines(file, encoding)) {
    for (const text of lines) {
      line++;
      if (!isRecord(text)) continue;
      // A piece of a string keeps the whole string alive, so the fields are copied.
      const [family, id, father, mother, sex, phenotype = '', more] = structuredClone(fieldsOf(text));
      hasMore ||= more !== undefined;
      if (sex === undefined) report.leaveOutRow(line, 'the line has fewer than five fields');
      else
        rows.push({
          line,
          cells: [family, id, father, mother, SEXES[sex.toUpperCase()], phenotype === '-9' ? '' : phenotype],
        });
    }
  }
  if (hasMore) report.readAs('genotypes after the sixth field skipped');
  return { headers: HEADERS, hasHeader: true, typed: false, sample: rows.slice(0, SAMPLE_ROWS), rows };
}
