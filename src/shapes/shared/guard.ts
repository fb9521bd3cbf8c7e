import { createHash } from 'node:crypto';
import type { Guard } from '../../core/engine/declaration';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { identifier, join, literal, NOTHING, raw, sql, type Sql } from '../../core/sql/sql';

// The pieces that guards are made of. A guard can be run again and again, and has no question marks, which MikroORM
// would take for parameters.

const MAX_NAME_BYTES = 63;

/** The name of an index, trigger or function that belongs to a table. */
export function objectName(table: Table, ...parts: (string | Column)[]): string {
  const words = parts.map((part) => (typeof part === 'string' ? part : part.fieldName));
  const name = ['stemma', table.meta.tableName.replace(/^stemma_/, ''), ...words].join('_');
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  // PostgreSQL would cut the name short, and two could become one.
  return `${name.replace(/\W/g, '').slice(0, MAX_NAME_BYTES - 9)}_${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

export function index(table: Table, name: string, definition: Sql, unique = false): Guard {
  return {
    required: name,
    sql: sql`create ${raw(unique ? 'unique index' : 'index')} if not exists ${identifier(name)} on ${table.sql} ${definition};`,
  };
}

/** Removes an index that an earlier script made, and that one of this script replaces. */
export function dropIndex(table: Table, name: string): Guard {
  return { sql: sql`drop index if exists ${table.inSchema(name)};` };
}

export function constraint(table: Table, name: string, definition: Sql): Guard {
  return {
    required: name,
    sql: sql`do $stemma$ begin
  alter table ${table.sql} add constraint ${identifier(name)} ${definition};
exception when duplicate_object or duplicate_table then null;
end $stemma$;`,
  };
}

/** Plans inside functions are kept for the life of a connection, so they must suit one row and a million alike. */
export const ONE_PLAN = sql`set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan`;

/** Where the tables and functions that all guards share are found: a catalog, or one of its tables. */
export interface Home {
  shared(name: string): Sql;
}

/**
 * A function that finds its tables where the script's own statements found them, whoever calls it. `parameters`
 * gives the type of each, and `definition` is all that follows them.
 */
export function pinnedFunction(home: Home, name: Sql, parameters: Record<string, string>, definition: Sql): Guard {
  const declared = Object.entries(parameters).map((parameter) => raw(parameter.join(' ')));
  const signature = `${name.script()}(${Object.values(parameters).join(', ')})`;
  return {
    sql: sql`create or replace function ${name}(${join(declared)}) ${definition};
call ${home.shared('stemma_pin')}(${literal(signature)});`,
  };
}

/** It runs with its owner's rights, so that it sees the rows that row-level security hides from the writer. */
export function triggerFunction(table: Table, name: string, body: Sql, settings = ONE_PLAN): Guard {
  return pinnedFunction(
    table,
    table.inSchema(name),
    {},
    sql`returns trigger language plpgsql security definer ${settings} as $stemma$
#variable_conflict use_variable
${body}
$stemma$`,
  );
}

/** `when` is everything between the trigger's name and EXECUTE. */
export function trigger(name: string, when: Sql, functionName: Sql, argument = NOTHING): Guard {
  return {
    required: name,
    sql: sql`create or replace trigger ${identifier(name)} ${when} execute function ${functionName}(${argument});`,
  };
}

const TRANSITION_TABLES = {
  insert: sql`new table as new_rows`,
  update: sql`old table as old_rows new table as new_rows`,
  delete: sql`old table as old_rows`,
};

/** Triggers that run once after a statement, with its rows as `old_rows` and `new_rows`. */
export function statementTriggers(
  table: Table,
  nameParts: (string | Column)[],
  events: (keyof typeof TRANSITION_TABLES)[],
  functionName: Sql,
): Guard[] {
  return events.map((event) =>
    trigger(
      objectName(table, ...nameParts, event),
      sql`after ${raw(event)} on ${table.sql} referencing ${TRANSITION_TABLES[event]} for each statement`,
      functionName,
    ),
  );
}
