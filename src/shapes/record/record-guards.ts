import type { Guard } from '../../core/engine/declaration';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { questionsOf } from '../../core/questions/questions';
import { folded, textKey } from '../../core/questions/text-sql';
import { identifier, join, literal, optional, sql, type Sql } from '../../core/sql/sql';
import { index, objectName, trigger } from '../shared/guard';

/** `linkColumns` hold the record's place in a hierarchy. A change to them alone is no new version. */
export function recordGuards(table: Table, linkColumns: Column[]): Guard[] {
  const { name, version, updatedAt } = table.traits;
  return [...(name ? nameIndexes(table, name) : []), ...(version || updatedAt ? versioning(table, linkColumns) : [])];
}

/** The names of the columns that do not make a new version, as an SQL array. */
export function unversioned(table: Table, linkColumns: Column[]): Sql {
  const columns = [table.traits.version, table.traits.updatedAt, ...linkColumns].flatMap((column) => column ?? []);
  return sql`array[${join(columns.map(({ fieldName }) => literal(fieldName)))}]::text[]`;
}

/** Search and order work without these, only slower, so guards that lack them still start. */
function nameIndexes(table: Table, name: Column): Guard[] {
  const [purpose, searched] = questionsOf(table).where ? ['words', folded(name.sql)] : ['search', name.sql];
  const search = sql`create index if not exists ${identifier(objectName(table, name, purpose))} on ${table.sql} using gin (${searched} `;
  return [
    {
      sql: index(
        table,
        objectName(table, name, 'sort'),
        sql`(${textKey(name.sql)}, ${join(table.primary.map((column) => column.sql))})`,
      ).sql,
    },
    {
      // The extension may be missing, or live in a schema that is not on the search path.
      sql: sql`do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute ${literal(search.script())} || home || '.gin_trgm_ops)'; end if;
end $stemma$;`,
    },
  ];
}

function versioning(table: Table, linkColumns: Column[]): Guard[] {
  const { version, updatedAt } = table.traits;
  const name = objectName(table, 'version');
  const ignored = unversioned(table, linkColumns);
  return [
    {
      sql: sql`create or replace function ${table.inSchema(name)}() returns trigger language plpgsql as $stemma$
begin
  if to_jsonb(new) - ${ignored} <> to_jsonb(old) - ${ignored} then
    ${optional(version && sql`new.${version.sql} := old.${version.sql} + 1;`)}
    ${optional(updatedAt && sql`new.${updatedAt.sql} := clock_timestamp();`)}
  end if;
  return new;
end
$stemma$;`,
    },
    trigger(name, sql`before update on ${table.sql} for each row`, table.inSchema(name)),
  ];
}
