/** One row as PostgreSQL sends it: every value is text. */
export type Row = (string | null)[];

/** Against the limit on a result's size, a row counts as one value for each this many characters, and at least one. */
export const CHARACTERS_PER_VALUE = 100;

export interface Statement {
  text: string;
  values?: (string | null)[];
  /** How many records asked for this statement together. */
  batchSize?: number;
  /** False where the best plan depends on the values, as with a search term. */
  prepare?: boolean;
  /** For a statement that runs over the rows of an earlier one in the same round trip: that one's index. */
  batchFrom?: number;
  /** Once the round trip's rows count as more values than this, further rows are dropped and the result is `truncated`. */
  maxValues?: number;
  /** Whether its sender tells the operation's footprint which rows it read, so that not all of its tables count. */
  itemized?: boolean;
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

/** Stands for a round trip that many requests make, each with its own values, and that is quick whatever the data. */
export type SmallRead = object;

/** Where an operation's statements go: a snapshot, a transaction, or any free connection. */
export interface Session {
  /** Sends the statements in one round trip. They all run in the same transaction. */
  send(statements: Statement[], read?: SmallRead): Promise<Result[]>;
  /** A MikroORM transaction context that sends an EntityManager's statements to the same place. */
  ormContext(observe: StatementObserver): unknown;
}

/** A session that is a transaction in which writes can be made. */
export interface WriteSession extends Session {
  /** Undoes `work` alone if it fails. */
  savepoint<T>(work: () => Promise<T>): Promise<T>;
  /** Must come before the statement that takes this lock. */
  queueFor(lock: string): Promise<void>;
}

export async function withSavepoint<T>(send: Session['send'], work: () => Promise<T>): Promise<T> {
  const release = { text: 'release stemma_write' };
  await send([{ text: 'savepoint stemma_write' }]);
  try {
    const result = await work();
    await send([release]);
    return result;
  } catch (error) {
    // Released as well, so that the name means the enclosing savepoint again.
    await send([{ text: 'rollback to stemma_write', prepare: false }, release]);
    throw error;
  }
}
