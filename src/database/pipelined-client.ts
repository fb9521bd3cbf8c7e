import type { Client, ClientBase } from 'pg';
import { ConnectionLost } from './failures';
import { announcedProcessId, cutSocket, onAnswer, onSettingChange, Pipeline } from './internals/pg';
import { PreparedStatements } from './prepared-statements';
import { readCommitted } from './session-settings';
import type { Result, Statement } from './statement';

/** How long after the statement timeout a silent server counts as gone. */
const SILENCE_MARGIN_MS = 5000;
/** The same, for a statement that gives the server nothing to do or to wait for. */
const INSTANT_ANSWER_MS = 3000;

/** How soon an answer is due: at once, or within the statement timeout. */
export type AnswerDue = 'instant' | 'statement';

/** Outside a read-only transaction, this is on where the server is a standby or has been set to refuse writes. */
export const SHOW_READ_ONLY: Statement = { text: 'show transaction_read_only' };

const DESCRIBE_BACKEND: Statement = {
  text: `
    select
      pg_backend_pid() as process_id,
      pg_is_in_recovery() or current_setting('default_transaction_read_only')::boolean as read_only`,
};

/** A `pg` client that sends several statements in a round trip, one round trip at a time, and gives up on silence. */
export class PipelinedClient {
  private static readonly byClient = new WeakMap<ClientBase, PipelinedClient>();

  /** Whether a pooler such as PgBouncer stands in between, so that nothing outlasts a transaction. */
  pooled = true;
  broken = false;
  /** Whether the server refused writes when it last answered. */
  readOnly = false;
  /** Whether a healthy transaction was open when the server last answered. */
  inTransaction = false;
  readonly openedAt = performance.now();
  answeredAt = this.openedAt;
  /** Told when the connection is cut because an answer did not come. */
  onSilence: (() => void) | undefined;
  private readonly prepared = new PreparedStatements();
  private last: Promise<unknown> | undefined;
  private stopWaiting: (() => void) | undefined;

  private constructor(
    readonly client: ClientBase,
    /** The server's limit for the statements now being sent. With 0, they may take any time. */
    public statementTimeoutMs: number,
  ) {
    const lose = (): void => {
      this.broken = true;
      this.stopWaiting?.();
    };
    (client as Client).on('error', lose).on('end', lose);
    onAnswer(client, (inTransaction) => {
      this.inTransaction = inTransaction;
      this.answeredAt = performance.now();
      this.stopWaiting?.();
    });
    onSettingChange(client, (name, value) => {
      if (name === 'in_hot_standby' || name === 'default_transaction_read_only') this.readOnly = value === 'on';
    });
  }

  static known(client: ClientBase): PipelinedClient | undefined {
    return PipelinedClient.byClient.get(client);
  }

  /** The one PipelinedClient of `client`. The first call asks the server what is at the other end. */
  static async of(
    client: ClientBase,
    statementTimeoutMs: number,
    state: 'idle' | 'in transaction',
  ): Promise<PipelinedClient> {
    const known = PipelinedClient.known(client);
    if (known) return known;
    const connection = new PipelinedClient(client, statementTimeoutMs);
    const results = await connection.send(state === 'idle' ? readCommitted(DESCRIBE_BACKEND) : [DESCRIBE_BACKEND]);
    const [[processId, readOnly]] = results.flatMap(({ rows }) => rows);
    // A pooler makes up the process id that it announces at login.
    connection.pooled = Number(processId) !== announcedProcessId(client);
    connection.readOnly = readOnly === 't';
    connection.prepared.enabled = !connection.pooled;
    PipelinedClient.byClient.set(client, connection);
    return connection;
  }

  get busy(): boolean {
    return this.last !== undefined;
  }

  send(statements: Statement[], due: AnswerDue = 'statement'): Promise<Result[]> {
    return this.inTurn(() => this.sendNow(statements), due);
  }

  /** Runs `work`, which makes one round trip, once everything sent earlier has been answered. */
  inTurn<T>(work: () => Promise<T>, due: AnswerDue = 'statement'): Promise<T> {
    const timed = (): Promise<T> => {
      this.expectAnswer(due);
      return work();
    };
    const result = this.last ? this.last.then(timed, timed) : timed();
    this.last = result;
    const clear = (): void => {
      if (this.last !== result) return;
      this.last = undefined;
      this.stopWaiting?.();
    };
    result.then(clear, clear);
    return result;
  }

  /** Cuts the connection unless the server's next answer comes in time. TCP alone would wait for many minutes. */
  expectAnswer(due: AnswerDue): void {
    this.stopWaiting?.();
    // A pooler keeps even the simplest statement waiting until one of its own connections is free.
    const instant = due === 'instant' && !this.pooled;
    if (this.broken || (!instant && this.statementTimeoutMs === 0)) return;
    const giveUp = (): void => {
      if (this.stopWaiting !== stop) return;
      this.broken = true;
      this.onSilence?.();
      cutSocket(this.client);
    };
    // If this process was the one that stalled, the answer is already in the socket, and is read before `giveUp` runs.
    const limitMs = instant ? INSTANT_ANSWER_MS : Math.min(this.statementTimeoutMs + SILENCE_MARGIN_MS, 2 ** 31 - 1);
    const timer = setTimeout(() => setImmediate(giveUp), limitMs);
    const stop = (): void => {
      clearTimeout(timer);
      this.stopWaiting = undefined;
    };
    this.stopWaiting = stop;
  }

  /** Asks whether the server takes writes, which also shows that it is still there. Not for use in a transaction. */
  async refresh(): Promise<void> {
    const [{ rows }] = await this.send([SHOW_READ_ONLY], 'instant');
    this.readOnly = rows[0][0] === 'on';
  }

  close(): Promise<void> {
    this.broken = true;
    return closeClient(this.client);
  }

  private sendNow(statements: Statement[]): Promise<Result[]> {
    return new Promise((resolve, reject) => {
      this.client.query(
        new Pipeline(statements, this.prepared, (error, results) => {
          if (!error) return resolve(results);
          if ('severity' in error) return reject(error);
          this.broken = true;
          reject(new ConnectionLost(error));
        }),
      );
    });
  }
}

/** Says goodbye to the server, but does not wait long for a silent one to hang up. */
export async function closeClient(client: ClientBase): Promise<void> {
  const timer = setTimeout(() => cutSocket(client), 1000);
  await (client as Client).end().catch(() => undefined);
  clearTimeout(timer);
}
