import type { Connection as Wire, Submittable } from 'pg';
import type { PreparedStatement, PreparedStatements } from './prepared-statements';
import { CHARACTERS_PER_VALUE, type ColumnDescription, type Result, type Row, type Statement } from './statement';

/** Sends several statements in one write with one Sync, and keeps rows as text. A round trip costs more than most reads. */
export class Pipeline implements Submittable {
  private readonly results: Result[] = [];
  private readonly prepared: PreparedStatement[] = [];
  private position = 0;
  private values = 0;

  constructor(
    private readonly statements: Statement[],
    private readonly cache: PreparedStatements,
    private readonly done: (error: Error | undefined, results: Result[]) => void,
  ) {}

  submit(wire: Wire): void {
    wire.stream.cork();
    for (const name of this.cache.takeDiscarded()) wire.close({ type: 'S', name }, true);
    for (const statement of this.statements) {
      const prepared = this.cache.get(statement);
      if (!prepared.columns) {
        wire.parse({ name: prepared.name, text: statement.text, types: [] }, true);
        wire.describe({ type: 'S', name: prepared.name }, true);
        prepared.columns = [];
      }
      wire.bind({ statement: prepared.name, values: statement.values }, true);
      wire.execute(null, true);
      this.prepared.push(prepared);
      this.results.push({ rows: [], columns: [], truncated: false });
    }
    wire.sync();
    wire.stream.uncork();
  }

  handleRowDescription(message: { fields: ColumnDescription[] }): void {
    this.prepared[this.position].columns = message.fields;
  }

  handleDataRow({ fields, length }: { fields: Row; length: number }): void {
    const result = this.results[this.position];
    this.values += Math.max(1, length / CHARACTERS_PER_VALUE);
    if (this.values > (this.statements[this.position].maxValues ?? Infinity)) result.truncated = true;
    else result.rows.push(fields);
  }

  handleCommandComplete(): void {
    this.results[this.position].columns = this.prepared[this.position].columns!;
    this.position++;
  }

  handleError(error: Error): void {
    // PostgreSQL skips the rest of a pipeline after an error, so these may never have been parsed.
    for (const statement of this.statements.slice(this.position)) this.cache.discard(statement.text);
    this.done(error, []);
  }

  handleReadyForQuery(): void {
    this.done(undefined, this.results);
  }
}
