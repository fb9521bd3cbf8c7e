import { quoted, StemmaError } from '../errors/stemma-error';
import { fitsType, type Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import type { Operation } from '../operation/operation';
import type { Ref } from '../schema/input-types';
import { join, sql } from '../sql/sql';

/** The column that a ref names and the value to look for. The value is null if no record can have it. */
export function parseRef(table: Table, { id, key }: Ref): { column: Column; value: string | null } {
  if ((id == null) === (key == null))
    throw new StemmaError('BAD_USER_INPUT', 'Name a record by exactly one of `id` and `key`.');
  if (id != null) return { column: table.id, value: table.parseId(id) ?? null };
  const column = table.trait('key');
  return { column, value: column.type === 'text' || fitsType(column.type, key!) ? key! : null };
}

export function notFound(table: Table, { id, key }: Ref): StemmaError {
  const name = id != null ? `the id ${quoted(id)}` : `the key ${quoted(key ?? '')}`;
  return new StemmaError('NOT_FOUND', `No ${table.type.name ?? table.name} has ${name}.`);
}

/** The primary keys of the visible records that `refs` name, in one statement. */
export async function resolveRefs(operation: Operation, table: Table, refs: Ref[]): Promise<string[]> {
  if (refs.length === 0) return [];
  const parsed = refs.map((ref) => parseRef(table, ref));
  const view = await operation.view();
  // Each ref has a value for the column that it names, and null for the other, if another ref names that.
  const columns = [...new Set(parsed.map(({ column }) => column))];
  const arrays = columns.map((column) =>
    column.values(parsed.map((ref) => (ref.column === column ? ref.value : null))),
  );
  const lookUps = columns.map(
    (column) =>
      sql`(select r.${table.id.sql} from ${view.from(table)} r where r.${column.sql} = ref.${column.sql} limit 1)`,
  );
  const rows = await operation.rows<{ id: string | null }>(
    sql`
      select coalesce(${join(lookUps)}) as id
      from unnest(${join(arrays)}) ref(${join(columns.map((column) => column.sql))})`,
    refs.length,
  );
  return rows.map(({ id }, index) => {
    if (id === null) throw notFound(table, refs[index]);
    return id;
  });
}

/** Like `resolveRefs`, for named refs of which some may be left out or null. */
export async function resolveNamedRefs<Refs extends Record<string, Ref | null | undefined>>(
  operation: Operation,
  table: Table,
  refs: Refs,
): Promise<{ [Name in keyof Refs]: Refs[Name] extends Ref ? string : string | Exclude<Refs[Name], Ref> }> {
  const given = Object.entries(refs).filter((entry): entry is [string, Ref] => entry[1] != null);
  const ids = await resolveRefs(
    operation,
    table,
    given.map(([, ref]) => ref),
  );
  return { ...refs, ...Object.fromEntries(given.map(([name], index) => [name, ids[index]])) } as never;
}

/** The primary keys behind the argument `of`, each once. */
export async function distinctIds(operation: Operation, table: Table, refs: Ref[]): Promise<string[]> {
  if (refs.length === 0) throw new StemmaError('BAD_USER_INPUT', '`of` needs at least one record.');
  return [...new Set(await resolveRefs(operation, table, refs))];
}
