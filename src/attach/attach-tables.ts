import type { ClientBase } from 'pg';
import { openOrm } from '../database/orm';
import { createServer, guardsSql, type Server, type ServerOptions } from '../index';
import type { AttachOptions } from './attach-options';
import { describe, type Note } from './choose-hierarchies';
import { declareTables } from './declare-tables';
import { exampleTabs } from './example-tabs';
import { inspectRows, requireDistinctIds } from './inspect-rows';
import { planTables, type PlannedTable } from './plan-tables';
import { quotedName, readCatalogue } from './read-catalogue';
import { requireGuardable, requireWriteRights, writerGrants } from './write-obstacles';

/** What `stemma attach` is to do with the tables. */
export type AttachMode = 'read' | 'check' | 'print-guards' | 'write';

/** Works out how to serve the named tables, and refuses those that do not allow `mode`. */
export async function prepareTables(
  client: ClientBase,
  options: AttachOptions,
  mode: AttachMode,
  note: Note,
): Promise<PlannedTable[]> {
  const writes = mode === 'write' || mode === 'print-guards';
  const tables = planTables(await readCatalogue(client), options, { note, writes });
  for (const table of tables) {
    await requireDistinctIds(client, table);
    if (writes) await requireGuardable(client, table);
    if (mode === 'write') await requireWriteRights(client, table);
  }
  return tables;
}

/** One line for each loop and orphan. */
export async function checkTables(client: ClientBase, tables: PlannedTable[], note: Note): Promise<string[]> {
  const found: string[][] = [];
  for (const table of tables) {
    for (const hierarchy of table.hierarchies) {
      const { problems, rootMarks } = await inspectRows(client, table, hierarchy);
      if (rootMarks.length > 0)
        note(`In ${describe(hierarchy)}, a row whose parent is ${rootMarks.join(' or ')} is a root.`);
      found.push(problems);
    }
  }
  return found.flat();
}

export async function guardsScript(client: ClientBase, url: string, tables: PlannedTable[]): Promise<string> {
  const { entities, declarations } = declareTables(tables, false, () => undefined);
  const grants = await writerGrants(client, tables);
  const reason = '-- For the roles that may write the tables, to do so through Stemma as well.';
  const orm = await openOrm({ url, entities });
  try {
    return `-- Stemma's guards. Review them, and run them as the tables' owner. They can be run again.
begin;
${guardsSql(orm, declarations)}${grants.length > 0 ? [reason, ...grants, ''].join('\n') : ''}commit;
`;
  } finally {
    await orm.close();
  }
}

export async function serveTables(
  tables: PlannedTable[],
  writes: boolean,
  options: ServerOptions,
  note: Note,
): Promise<Server> {
  const model = declareTables(tables, writes, note);
  for (const table of tables) describeTable(table, note);
  // A view or a foreign table can change while nothing is written, which the cache would not notice.
  const stored = tables.flatMap(({ hierarchies }) => hierarchies.flatMap(({ records, links }) => [records, links]));
  const cacheScope = stored.every(({ kind }) => kind === 'table') ? (): string => 'everyone' : undefined;
  try {
    return await createServer({ ...options, ...model, readOnly: !writes, cacheScope, examples: exampleTabs(tables) });
  } catch (error) {
    const [, missing] = /(the guard .*)\. Run the script/.exec((error as Error).message) ?? [];
    if (!missing) throw error;
    const advice = 'Run what --print-guards prints, given the same tables and flags.';
    throw new Error(`--write needs the guards, and ${missing}. ${advice}`, { cause: error });
  }
}

function describeTable({ stored, type, id, queries, hierarchies }: PlannedTable, note: Note): void {
  note(`${stored.label} is the type ${type}, with the queries ${queries.one} and ${queries.all}.`);
  const lookedUp = new Map([[id.stored, stored]]);
  for (const hierarchy of hierarchies) {
    const { links, parent, child, target, fields } = hierarchy;
    const names = [...Object.values(hierarchy.queries), ...Object.values(fields)];
    note(`${describe(hierarchy)} gives ${names.join(', ')}.`);
    lookedUp.set(parent, links).set(child ?? target, links);
  }
  for (const [column, table] of lookedUp) {
    if (column.indexed || !/^(table|materialized view)$/.test(table.kind)) continue;
    const statement = `create index on ${table.sql} (${quotedName(column)});`;
    note(
      `${table.label}.${column.name} has no index, which makes reads slow as it grows. Its owner can run: ${statement}`,
    );
  }
}
