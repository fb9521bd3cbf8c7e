import type { Column } from '../../graph/column';
import { nameKey } from '../../graph/paging/filter-sql';
import { identifier, literal } from '../../graph/sql';
import type { Table } from '../../graph/table';
import { index, objectName, trigger, triggerFunction } from './ddl';

/** `linkColumns` hold the record's place in a hierarchy. A change to them alone is no new version. */
export function recordGuards(table: Table, linkColumns: Column[]): string[] {
  const { name, version, updatedAt } = table.traits;
  return [...(name ? nameIndexes(table, name) : []), ...(version || updatedAt ? versioning(table, linkColumns) : [])];
}

/** The names of the columns that do not make a new version, as an SQL array. */
export function unversioned(table: Table, linkColumns: Column[]): string {
  const columns = [table.traits.version, table.traits.updatedAt, ...linkColumns].flatMap((column) => column ?? []);
  return `array[${columns.map(({ property }) => literal(property.fieldNames[0])).join(', ')}]::text[]`;
}

function nameIndexes(table: Table, name: Column): string[] {
  const search = `create index if not exists ${identifier(objectName(table, name, 'search'))} on ${table.sql} using gin (${name.sql} `;
  return [
    index(table, objectName(table, name, 'order'), `(${nameKey(name.sql)}, ${table.id.sql})`),
    // The extension may live in a schema that is not on the search path.
    `do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute ${literal(search)} || home || '.gin_trgm_ops)'; end if;
end $stemma$;`,
  ];
}

function versioning(table: Table, linkColumns: Column[]): string[] {
  const { version, updatedAt } = table.traits;
  const name = objectName(table, 'version');
  const ignored = unversioned(table, linkColumns);
  const changes = [
    version && `new.${version.sql} := old.${version.sql} + 1;`,
    updatedAt && `new.${updatedAt.sql} := clock_timestamp();`,
  ];
  const body = `begin
  if to_jsonb(new) - ${ignored} <> to_jsonb(old) - ${ignored} then
    ${changes.filter(Boolean).join('\n    ')}
  end if;
  return new;
end`;
  return [
    triggerFunction(table, name, body, ''),
    trigger(table, name, 'before update on % for each row', table.inSchema(name)),
  ];
}
