/** One row as PostgreSQL sends it: every value is text. */
export type Row = (string | null)[];

export interface Statement {
  text: string;
  values?: (string | null)[];
  /** How many records asked for this statement together. */
  batchSize?: number;
  /** False where the best plan depends on the values, as with a search term. */
  prepare?: boolean;
  /** Rows beyond this many characters are dropped as they arrive, and the result is marked `truncated`. */
  maxCharacters?: number;
}

export interface ColumnDescription {
  name: string;
  dataTypeID: number;
}

export interface Result {
  rows: Row[];
  columns: ColumnDescription[];
  characters: number;
  truncated: boolean;
}

export interface StatementReport {
  sql: string;
  batchSize: number;
  rows: number;
  durationMs: number;
}

export type StatementObserver = (report: StatementReport) => void;

/** Where an operation's statements go: a snapshot, a transaction, or any free connection. */
export interface Session {
  run(statement: Statement): Promise<Result>;
  /** A MikroORM transaction context that sends an EntityManager's statements to the same place. */
  ormContext(observe: StatementObserver): unknown;
}
