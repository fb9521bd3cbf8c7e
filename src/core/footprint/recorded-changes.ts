import type { Catalog } from '../metadata/catalog';
import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import type { RowReader } from '../sql/row-reader';
import type { Fact } from './facts';

/** What the response cache needs of history. A catalog has it if any of its declarations keeps history. */
export interface RecordedChanges {
  /** The columns of a table with history that can change without leaving any. */
  unrecordedColumns(): Column[];
  /** A text that changes whenever the data may have changed behind the triggers, as by ALTER TABLE or a crash. */
  readSetUp(reader: RowReader): Promise<string>;
  /** The tables whose every write is recorded, as the triggers stand now. */
  findRecordedTables(reader: RowReader): Promise<Table[]>;
  /** The facts that changed after this earlier snapshot, or undefined if they could be any. */
  readFacts(reader: RowReader, snapshot: string): Promise<Fact[] | undefined>;
}

const known = new WeakMap<Catalog, RecordedChanges>();

export function recordedChangesOf(catalog: Catalog): RecordedChanges | undefined {
  return known.get(catalog);
}

export function setRecordedChanges(catalog: Catalog, changes: RecordedChanges): void {
  known.set(catalog, changes);
}
