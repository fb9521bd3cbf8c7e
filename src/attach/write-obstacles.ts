import type { ClientBase } from 'pg';
import { describe } from './choose-hierarchies';
import { inspectRows } from './inspect-rows';
import type { PlannedHierarchy, PlannedTable } from './plan-tables';
import { isUnique, quotedName } from './read-catalogue';

/** Refuses tables that the guards cannot go on, or whose rows they would not read as this command does without them. */
export async function requireGuardable(client: ClientBase, table: PlannedTable): Promise<void> {
  const { stored, id } = table;
  for (const hierarchy of table.hierarchies) {
    const { records, links, parent, child, suffix } = hierarchy;
    const orElse =
      suffix && !child
        ? `Or keep to the main parent column, with --parent ${table.hierarchies[0].parent.name}.`
        : `Until then, ${stored.label} can only be read.`;
    const refuse = (reason: string): Error => new Error(`${reason} ${orElse}`);
    const view = [records, links].find(({ kind }) => kind !== 'table');
    if (view) throw new Error(`${view.label} is a ${view.kind}, so it can only be read.`);
    const odd = [records, links].find(({ schema, name }) => /[?."]/.test(schema + name));
    if (odd) throw refuse(`MikroORM cannot write to ${odd.label}. Take ?, . and " out of its name.`);
    if (!isUnique(stored, id.stored)) throw refuse(`The id ${stored.label}.${id.stored.name} needs a unique index.`);
    if (!child && !parent.nullable)
      throw refuse(`A root's parent must be null, so ${describe(hierarchy)} must allow that.`);
    const repeated = child && (await repeatedLink(client, hierarchy));
    if (repeated)
      throw refuse(`The guards allow one link for each pair, and ${describe(hierarchy)} has ${repeated} twice.`);
    const { problems, rootMarks } = await inspectRows(client, table, hierarchy);
    if (rootMarks.length > 0) {
      throw refuse(
        `A root's parent must be null, and in ${describe(hierarchy)} it is ${rootMarks.join(' or ')}. Change that.`,
      );
    }
    if (problems.length > 0) throw refuse(`Mend what --check lists, starting with this ${problems[0]}.`);
  }
}

async function repeatedLink(
  client: ClientBase,
  { links, parent, child }: PlannedHierarchy,
): Promise<string | undefined> {
  const [above, below] = [quotedName(parent), quotedName(child!)];
  const { rows } = await client.query<{ link: string }>(`
    select ${above} || ' > ' || ${below} as link from ${links.sql} where ${above} is not null
    group by ${above}, ${below} having count(*) > 1 limit 1`);
  return rows[0]?.link;
}

/** What a role needs, beside its rights on the tables themselves, to write through Stemma. */
const WRITER_GRANT = 'grant select, insert, update, delete on stemma_lock, stemma_idempotency to';

/** That grant for each role that has been granted UPDATE on one of the tables. */
export async function writerGrants(client: ClientBase, tables: PlannedTable[]): Promise<string[]> {
  const { rows } = await client.query<{ role: string }>(
    `select distinct grantee::regrole::text as role from pg_class, aclexplode(relacl)
    where oid = any($1::regclass[]) and privilege_type = 'UPDATE' and grantee not in (0, relowner) order by 1`,
    [tables.map(({ stored }) => stored.sql)],
  );
  return rows.map(({ role }) => `${WRITER_GRANT} ${role};`);
}

export async function requireWriteRights(client: ClientBase, { stored, hierarchies }: PlannedTable): Promise<void> {
  for (const table of new Set([stored, ...hierarchies.map(({ links }) => links)])) {
    const { rows } = await client.query<{ allowed: boolean }>(
      `select has_table_privilege($1, 'select') and has_table_privilege($1, 'update') as allowed`,
      [table.sql],
    );
    if (!rows[0].allowed) throw new Error(`--write needs a role with SELECT and UPDATE on all of ${table.label}.`);
  }
  const { rows } = await client.query<{ role: string }>(`
    select quote_ident(current_user) as role
    from unnest(array['stemma_lock', 'stemma_idempotency']) name, unnest(array['select', 'insert', 'update']) privilege
    where not has_table_privilege(to_regclass(name), privilege)`);
  if (rows.length > 0) throw new Error(`--write needs the guards' owner to run: ${WRITER_GRANT} ${rows[0].role};`);
}
