import type { Problem } from '../../core/engine/declaration';
import { quoted } from '../../core/errors/stemma-error';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { literal, NULL, sql, type Sql } from '../../core/sql/sql';

/** How many problems of each kind are reported. A longer report helps nobody. */
export const MOST_PROBLEMS = 1000;

/** One rule for the stored data. */
export interface Check {
  rule: string;
  /** A query with one row for each breach: an array with the ids of the records in it. */
  breaches: Sql;
  say(records: string[]): string;
}

export async function findProblems(operation: Operation, table: Table, checks: Check[]): Promise<Problem[]> {
  const { key, name } = table.traits;
  const text = (column?: Column): Sql => (column ? sql`r.${column.sql}::text` : NULL);
  const describe = ([id, itsKey, itsName]: (string | null)[]): string =>
    `${itsName === null ? table.name : quoted(itsName)} (${itsKey === null ? '' : `key ${quoted(itsKey)}, `}id ${table.publicId(id!)})`;
  const problems: Problem[] = [];
  for (const { rule, breaches, say } of checks) {
    const rows = await operation.query<{ records: (string | null)[][] }>(sql`
      select (
        select json_agg(array[member.id, ${text(key)}, ${text(name)}] order by member.number)
        from unnest(breach.ids::text[]) with ordinality member(id, number)
        left join ${table.sql} r on r.${table.id.sql} = member.id::${table.id.sqlType}
      ) as records
      from (${breaches} limit ${literal(MOST_PROBLEMS)}) breach(ids)`);
    for (const { records } of rows) problems.push({ rule, message: say(records.map(describe)) });
  }
  return problems;
}

/** A condition that no record has this id. */
export function missing(table: Table, id: Sql): Sql {
  return sql`not exists (select from ${table.sql} r where r.${table.id.sql} = ${id})`;
}
