import type { Table } from '../metadata/table';
import { hidden, sql, type Sql } from './sql';

/** The table called `given.name`. `to_regclass` alone would fail on a schema that the role may not use. */
const FOUND = sql`parse_ident(given.name) parts, lateral (
  select case when cardinality(parts) = 1 then to_regclass(given.name)::oid else (
    select pg_class.oid from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where nspname = parts[1]::name and relname = parts[2]::name) end as id offset 0) found`;

/** A query for the tables whose row-level security binds the current role, by their index here, with what they let it read. */
export function rowPoliciesSql(tables: Table[]): Sql {
  return sql`
    select given.number - 1 as index, (
      select format('(%s) and %s',
        coalesce(string_agg(condition, ' or ') filter (where polpermissive), 'false'),
        coalesce(string_agg(condition, ' and ') filter (where not polpermissive), 'true'))
      from pg_policy, format('(%s)', pg_get_expr(polqual, polrelid)) condition
      where polrelid = found.id and polcmd in ('r', '*') and polqual is not null
        and exists (select from unnest(polroles) role where case when role = 0 then true else pg_has_role(role, 'usage') end)
    ) as condition
    from unnest(${hidden(
      tables.map((table) => table.sql.script()),
      'text[]',
    )}) with ordinality given(name, number), ${FOUND}
    where row_security_active(found.id)`;
}

/** A query with a row if any of these tables has row-level security, whoever it binds. */
export function anyRowSecuritySql(tables: Table[]): Sql {
  return sql`
    select from unnest(${tables.map((table) => table.sql.script())}::text[]) given(name), ${FOUND}, pg_class
    where pg_class.oid = found.id and relrowsecurity limit 1`;
}
