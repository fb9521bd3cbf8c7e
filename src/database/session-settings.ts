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

const OWN_SETTINGS = [
  ...['DateStyle', 'extra_float_digits', 'bytea_output', 'client_encoding', 'standard_conforming_strings'],
  ...['statement_timeout', 'jit', 'enable_memoize', 'enable_seqscan'],
];

/** What goes around Stemma's statements in the application's transaction, which must find its settings as it left them. */
export function underOwnSettings(statementTimeoutMs: number): { before: Statement[]; after: Statement } {
  const save = `
    select set_config('stemma.saved', json_object_agg(name, current_setting(name))::text, true)
    from unnest($1::text[]) name`;
  const restore = `select set_config(key, value, true) from json_each_text(current_setting('stemma.saved')::json)`;
  return {
    before: [
      { text: save, values: [`{${OWN_SETTINGS.join()}}`] },
      ...sessionSettings(statementTimeoutMs, 'transaction'),
    ],
    after: { text: restore },
  };
}

/** Sets these until the transaction ends, as SET LOCAL does. `role` is a setting like any other. */
export function localSettings(settings: Record<string, string>): Statement {
  return {
    text: 'select set_config(key, value, true) from json_each_text($1::json)',
    values: [JSON.stringify(settings)],
  };
}
