import { createHash } from 'node:crypto';
import type { Column } from '../../graph/column';
import { identifier } from '../../graph/sql';
import type { Table } from '../../graph/table';

// Guard SQL can be run again and again, and has no question marks, which MikroORM would take for parameters.

const MAX_NAME_BYTES = 63;

/** The name of an index, trigger or function that belongs to a table. */
export function objectName(table: Table, ...parts: (string | Column)[]): string {
  const words = parts.map((part) => (typeof part === 'string' ? part : part.property.fieldNames[0]));
  const name = ['stemma', table.meta.tableName.replace(/^stemma_/, ''), ...words].join('_');
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  // PostgreSQL would cut the name short, and two could become one.
  return `${name.replace(/\W/g, '').slice(0, MAX_NAME_BYTES - 9)}_${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

export function index(table: Table, name: string, definition: string, unique = false): string {
  return `create ${unique ? 'unique ' : ''}index if not exists ${identifier(name)} on ${table.sql} ${definition};`;
}

export function constraint(table: Table, name: string, definition: string): string {
  return `do $stemma$ begin
  alter table ${table.sql} add constraint ${identifier(name)} ${definition};
exception when duplicate_object or duplicate_table then null;
end $stemma$;`;
}

/** Plans inside triggers are kept for the life of a connection, so they must suit one row and a million alike. */
const PLAN_SETTINGS =
  'set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan';

export function triggerFunction(table: Table, name: string, body: string, settings = PLAN_SETTINGS): string {
  return `create or replace function ${table.inSchema(name)}() returns trigger language plpgsql ${settings} as $stemma$
#variable_conflict use_variable
${body}
$stemma$;`;
}

/** `when` is everything between the trigger's name and EXECUTE, with `%` for the table. */
export function trigger(table: Table, name: string, when: string, functionName: string, argument = ''): string {
  return `create or replace trigger ${identifier(name)} ${when.replace('%', () => table.sql)} execute function ${functionName}(${argument});`;
}

const TRANSITION_TABLES = {
  insert: 'new table as new_rows',
  update: 'old table as old_rows new table as new_rows',
  delete: 'old table as old_rows',
};
type Event = keyof typeof TRANSITION_TABLES;

/** Triggers that run once after a statement, with its rows as `old_rows` and `new_rows`. */
export function statementTriggers(
  table: Table,
  nameParts: (string | Column)[],
  events: Event[],
  functionName: string,
): string[] {
  return events.map((event) =>
    trigger(
      table,
      objectName(table, ...nameParts, event),
      `after ${event} on % referencing ${TRANSITION_TABLES[event]} for each statement`,
      functionName,
    ),
  );
}
