import type { Sql } from './sql';

/** Whatever can run a statement and give its rows by name, as text. An operation is one. */
export interface RowReader {
  rows<Row = Record<string, string | null>>(statement: Sql): Promise<Row[]>;
}
