import type { References, RecordSource, SourceRecord } from '../record-source';
import type { LoadContext } from './load-context';
import { stage, type StagedRow } from './stage';
import { attributesToJson } from './storable';

/** A cell that names other records, kept until the whole file is read: rows may come in any order. */
export interface Mention {
  record: number;
  line: number;
  references: References;
}

/** Reads the whole file, streaming attributes to the table import_attributes. `add` numbers each row's record. */
export async function readSource(
  source: RecordSource,
  { client, report }: LoadContext,
  add: (row: SourceRecord) => number,
): Promise<void> {
  async function* attributeRows(): AsyncGenerator<StagedRow> {
    // Where several rows describe a record, the first with attributes gives them.
    const described = new Set<number>();
    let rows = 0;
    for await (const row of source.records) {
      if (++rows % 5000 === 0) report.progress('Reading', rows);
      if (row.name?.trim() === '') row.name = undefined;
      if (row.name === undefined && row.path === undefined && (row.id === undefined || row.key === null)) {
        report.leaveOutRow(row.line, 'the row has neither a name nor an id', 'it is left out');
        continue;
      }
      const number = add(row);
      if (row.attributes === undefined || described.has(number)) continue;
      described.add(number);
      yield [number, attributesToJson(row.attributes, row.line)];
    }
  }
  await stage(client, 'import_attributes', 'number int, attributes jsonb', attributeRows());
}
