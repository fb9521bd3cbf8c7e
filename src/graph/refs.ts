import { fitsType, type Column } from './column';
import { StemmaError, quoted } from './errors';
import type { Operation } from './operation';
import { trait } from './paging/filter-sql';
import { Parameters } from './sql';
import type { Table } from './table';
import type { Ref } from './types/inputs';

/** The column that a ref names and the value to look for. The value is null if no record can have it. */
export function parseRef(table: Table, { id, key }: Ref): { column: Column; value: string | null } {
  if ((id == null) === (key == null))
    throw new StemmaError('BAD_USER_INPUT', 'Name a record by exactly one of `id` and `key`.');
  if (id != null) return { column: table.id, value: table.parseId(id) ?? null };
  const column = trait(table, 'key');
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
  const parameters = new Parameters();
  const from = (await operation.view()).from(table);
  const columns = [...new Set(parsed.map(({ column }) => column))];
  const arrays = columns.map((column) =>
    parameters.hidden(
      parsed.map((ref) => (ref.column === column ? ref.value : null)),
      `${column.type}[]`,
    ),
  );
  const lookUps = columns.map(
    ({ sql }, index) => `(select r.${table.id.sql} from ${from} r where r.${sql} = ref.v${index} limit 1)`,
  );
  const text = `select coalesce(${lookUps.join(', ')}) from unnest(${arrays.join(', ')}) ref(${columns.map((_, index) => `v${index}`).join(', ')})`;
  const { rows } = await operation.run(parameters.statement(text, refs.length));
  return rows.map(([id], index) => {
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
