import { splitList } from '../read/table/reference-cells';
import { meansNone } from '../read/table/file-table';
import { quote } from '../report';
import { AMBIGUOUS, type FileRecords } from './file-records';
import type { LoadContext } from './load-context';
import { findByKeys, type RecordTable } from './match-records';
import type { Mention } from './read-source';

/** Gives the records that a mention names, and warns of what names none. `role` is what they are to it: "parent". */
export type ReferenceResolver = (mention: Mention, role: string) => number[];

/** References name a record of the file, or else a key in the database. `lists` lets a cell hold several. */
export async function referenceResolver(
  mentions: Iterable<Mention>,
  records: FileRecords,
  table: RecordTable,
  lists: boolean,
  { client, options, report }: LoadContext,
): Promise<ReferenceResolver> {
  const unknown = new Set<string>();
  function note(text: string): boolean {
    if (text !== '' && records.find(text) === undefined)
      unknown.add(records.prefix + text).add(records.prefix + whole(text));
    return false;
  }
  for (const { references } of mentions) {
    if (typeof references !== 'string') references.flat().forEach(note);
    else if (references !== '' && records.find(references) === undefined) {
      note(references);
      // `note` calls every part unknown, so splitList tries each separator, and all possible parts get looked up.
      if (lists) [...splitList(references, note, options.listSeparator).flat(), ...references.split(' ')].forEach(note);
    }
  }
  const outside = await findByKeys(client, table, unknown);

  function findExactly(text: string): number | undefined {
    const inFile = records.find(text);
    if (inFile !== undefined) return inFile;
    const id = text === '' ? undefined : outside.get(records.prefix + text);
    return id === undefined ? undefined : records.addOutside(id);
  }
  const find = (text: string): number | undefined => findExactly(text) ?? findExactly(whole(text));
  const isKnown = (text: string): boolean => find(text) !== undefined;

  return ({ record, line, references }, role) => {
    const single = typeof references === 'string' && (!lists || isKnown(references));
    const texts = single
      ? [references]
      : typeof references === 'string'
        ? splitList(references, isKnown, options.listSeparator).flat()
        : references.flat();
    const found: number[] = [];
    for (const text of texts) {
      const target = find(text);
      if (target === undefined && meansNone(text.trim())) continue;
      if (target !== undefined && target !== AMBIGUOUS && target !== record) {
        found.push(target);
        continue;
      }
      const problem =
        target === record
          ? `${records.label(record)} is its own ${role}`
          : `the ${role} ${quote(text)} ${target === AMBIGUOUS ? 'fits several records' : 'is neither in the file nor in the database'}`;
      report.faults.linksLeftOut++;
      report.warn(line, problem, 'the link is left out');
    }
    return found;
  };
}

/** Data frames turn a column of integers with an empty cell into 1.0, 2.0. */
function whole(text: string): string {
  return text.replace(/^(\d+)\.0+$/, '$1');
}
