/** One row as PostgreSQL sends it: every value is text. */
export type Row = (string | null)[];

/** A row weighs one value, or one for each so many characters. */
export const CHARACTERS_PER_VALUE = 100;

export interface Statement {
  text: string;
  values?: (string | null)[];
  /** How many records asked for this statement together. */
  batchSize?: number;
  /** False where the best plan depends on the values, as with a search term. */
  prepare?: boolean;
  /** Instead of `batchSize`: the index of the statement in the same round trip whose rows are this one's batch. */
  batchFrom?: number;
  /** Once the round trip's rows weigh more than this, they are dropped as they arrive, and the result is `truncated`. */
  maxValues?: number;
}

export interface ColumnDescription {
  name: string;
  dataTypeID: number;
}

export interface Result {
  rows: Row[];
  columns: ColumnDescription[];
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
  /** One round trip, and one transaction at most. */
  send(statements: Statement[]): Promise<Result[]>;
  /** A MikroORM transaction context that sends an EntityManager's statements to the same place. */
  ormContext(observe: StatementObserver): unknown;
}
