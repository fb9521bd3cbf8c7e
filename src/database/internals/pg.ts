// Everything that Stemma uses of `pg` beyond its documented API. test/engine/pg-internals.test.ts holds each point.

import type { Client, ClientBase, Connection as Wire, Submittable } from 'pg';
import type { PreparedStatement, PreparedStatements } from '../prepared-statements';
import { CHARACTERS_PER_VALUE, type ColumnDescription, type Result, type Row, type Statement } from '../statement';

/**
 * Sends several statements in one write, and keeps their rows as text. A round trip costs more than most reads, and
 * `pg` by itself waits for each answer before it sends the next statement.
 */
export class Pipeline implements Submittable {
  /** `pg` puts a function here when the client has a `query_timeout`. Calling it stops that timer. */
  callback?: () => void;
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
    this.callback?.();
    this.done(error, []);
  }

  handleReadyForQuery(): void {
    this.callback?.();
    this.done(undefined, this.results);
  }
}

const wireOf = (client: ClientBase): Wire => (client as Client).connection;

/** The process id that the other end announced at login. */
export function announcedProcessId(client: ClientBase): number {
  return (client as ClientBase & { processID: number }).processID;
}

/** Closes the socket without waiting for the other end. Whatever is under way on it fails. */
export function cutSocket(client: ClientBase, reason?: Error): void {
  wireOf(client).stream.destroy(reason);
}

/** Calls `listener` whenever the server has answered a statement or a pipeline, whoever sent it. */
export function onAnswer(client: ClientBase, listener: (inTransaction: boolean) => void): void {
  wireOf(client).prependListener('readyForQuery', ({ status }: { status: string }) => listener(status === 'T'));
}

/** PostgreSQL announces changes to a few settings by itself, along with its next answer. */
export function onSettingChange(client: ClientBase, listener: (name: string, value: string) => void): void {
  wireOf(client).on('parameterStatus', (message: { parameterName: string; parameterValue: string }) =>
    listener(message.parameterName, message.parameterValue),
  );
}

/** Adds settings to the login message, where they overrule those of the role and the database. */
export function addLoginSettings(client: Client, settings: Record<string, string>): void {
  const internal = client as Client & { getStartupConf(): object };
  const standard = internal.getStartupConf.bind(client);
  internal.getStartupConf = () => ({ ...standard(), ...settings });
}

/**
 * Makes the login fail unless the server proves, by SCRAM with channel binding, that it is the other end of this very
 * TLS connection. A weaker method is refused before the password is sent. The client needs `enableChannelBinding`.
 */
export function requireChannelBinding(client: Client, refusal: Error): void {
  const wire = wireOf(client);
  let proved = false;
  const refuse = (): void => {
    wire.emit('error', refusal);
    cutSocket(client);
  };
  wire.on('authenticationCleartextPassword', refuse).on('authenticationMD5Password', refuse);
  wire.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!client.ssl || !mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
  });
  // `pg` checks the proof in this message, and fails the login if it is wrong.
  wire.on('authenticationSASLFinal', () => (proved = true));
  wire.on('readyForQuery', () => proved || refuse());
}

/** `pg` gives these two failures of a login no code, only a message. */
export const lacksTls = (error: Error): boolean => error.message === 'The server does not support SSL connections';
export const isLoginTimeout = (error: Error): boolean => error.message === 'timeout expired';
