import type { Client, ClientBase } from 'pg';
import { ConnectionLost } from './failures';
import { Pipeline } from './pipeline';
import { PreparedStatements } from './prepared-statements';
import type { Result, Statement } from './statement';

/** How long after the statement timeout a silent server counts as gone. */
const SILENCE_MARGIN_MS = 5000;

/**
 * Stemma's statements are index probes for distinct keys. Compiling or memoizing them costs more than it saves, and a
 * plan that was cached while a table was small must not go on scanning that table once it has grown.
 */
export function sessionSettings(statementTimeoutMs: number, scope: 'session' | 'transaction'): Statement {
  const local = scope === 'transaction';
  const off = ['jit', 'enable_memoize', 'enable_seqscan'].map((name) => `set_config('${name}', 'off', ${local})`);
  return {
    text: `select set_config('statement_timeout', $1, ${local}), ${off.join(', ')}`,
    values: [String(statementTimeoutMs)],
  };
}

/** A `pg` client that takes pipelines, one at a time. */
export class Connection {
  private static readonly byClient = new WeakMap<ClientBase, Connection>();

  /** Whether a pooler such as PgBouncer stands in between, so that nothing outlasts a transaction. */
  pooled = true;
  broken = false;
  private readonly prepared = new PreparedStatements();
  private last: Promise<unknown> | undefined;

  private constructor(
    readonly client: ClientBase,
    private readonly statementTimeoutMs: number,
  ) {
    client.on('error', () => (this.broken = true));
  }

  static known(client: ClientBase): Connection | undefined {
    return Connection.byClient.get(client);
  }

  static async adopt(client: ClientBase, statementTimeoutMs: number): Promise<Connection> {
    const connection = new Connection(client, statementTimeoutMs);
    const [{ rows }] = await connection.send([{ text: 'select pg_backend_pid()' }]);
    // A pooler makes up the process id that it announces at login.
    connection.pooled = Number(rows[0][0]) !== (client as ClientBase & { processID: number }).processID;
    connection.prepared.enabled = !connection.pooled;
    Connection.byClient.set(client, connection);
    return connection;
  }

  get busy(): boolean {
    return this.last !== undefined;
  }

  send(statements: Statement[]): Promise<Result[]> {
    return this.inTurn(() => this.sendNow(statements));
  }

  /** Runs `work` once everything sent earlier has been answered. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last ? this.last.then(work, work) : work();
    this.last = result;
    const clear = (): void => {
      if (this.last === result) this.last = undefined;
    };
    result.then(clear, clear);
    return result;
  }

  private sendNow(statements: Statement[]): Promise<Result[]> {
    return new Promise((resolve, reject) => {
      const silence =
        this.statementTimeoutMs > 0
          ? setTimeout(() => this.cut(), this.statementTimeoutMs + SILENCE_MARGIN_MS)
          : undefined;
      this.client.query(
        new Pipeline(statements, this.prepared, (error, results) => {
          clearTimeout(silence);
          if (!error) resolve(results);
          else reject('severity' in error ? error : new ConnectionLost(error));
        }),
      );
    });
  }

  private cut(): void {
    (this.client as Client).connection.stream.destroy();
  }
}
