import type { Result } from '../../database/statement';
import type { Sql } from './sql';

/** Whatever can run a statement and give its rows by name, as text. An operation is one. */
export interface RowReader {
  rows<Row = Record<string, string | null>>(statement: Sql): Promise<Row[]>;
}

/** A result's rows as objects, with the columns' names. */
export function byName<Row>({ rows, columns }: Result, parse: (text: string, column: number) => unknown): Row[] {
  const entry = (text: string | null, index: number): [string, unknown] => [
    columns[index].name,
    text === null ? null : parse(text, index),
  ];
  return rows.map((row) => Object.fromEntries(row.map(entry)) as Row);
}
