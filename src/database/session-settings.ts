import type { Statement } from './statement';

/** Behind a pooler, and on the application's own connections, a setting must end with the transaction. */
export type SettingScope = 'session' | 'transaction';

/**
 * Values travel as text, and a server, database or role can change how that text is written or read. These settings
 * give the forms that Stemma and `pg` parse, with every digit of a float. TimeZone and IntervalStyle stay as they are:
 * their text is exact either way, and the application's column defaults and custom types may rely on them.
 */
export function textFormats(scope: SettingScope): Statement {
  const local = scope === 'transaction';
  return {
    text: `
      select
        set_config('DateStyle', 'ISO', ${local}),
        set_config('extra_float_digits', '3', ${local}),
        set_config('bytea_output', 'hex', ${local}),
        set_config('client_encoding', 'UTF8', ${local}),
        set_config('standard_conforming_strings', 'on', ${local})`,
  };
}

/**
 * The text formats, the time limit, and three switches of the planner. Stemma's statements look up distinct keys in
 * indexes, so compiling them (jit) or remembering their lookups (memoize) costs more than it saves. Sequential scans
 * are off because a plan that was cached while a table was small would go on scanning it after it has grown.
 */
export function sessionSettings(statementTimeoutMs: number, scope: SettingScope): Statement[] {
  const local = scope === 'transaction';
  const text = `
    select
      set_config('statement_timeout', $1, ${local}),
      set_config('jit', 'off', ${local}),
      set_config('enable_memoize', 'off', ${local}),
      set_config('enable_seqscan', 'off', ${local})`;
  return [textFormats(scope), { text, values: [String(statementTimeoutMs)] }];
}

/** A transaction around `statement` that works on a standby too, even if the role's default level is SERIALIZABLE. */
export function readCommitted(statement: Statement): Statement[] {
  return [{ text: 'begin isolation level read committed' }, statement, { text: 'commit' }];
}
