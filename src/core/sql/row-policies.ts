import type { Table } from '../metadata/table';
import { hidden, sql, type Sql } from './sql';

/** A query for the tables whose row-level security binds the current role, by their index here, with what they let it read. */
export function rowPoliciesSql(tables: Table[]): Sql {
  return sql`
    select given.number - 1 as index, (
      select format('(%s) and %s',
        coalesce(string_agg(condition, ' or ') filter (where polpermissive), 'false'),
        coalesce(string_agg(condition, ' and ') filter (where not polpermissive), 'true'))
      from pg_policy, format('(%s)', pg_get_expr(polqual, polrelid)) condition
      where polrelid = to_regclass(given.name) and polcmd in ('r', '*') and polqual is not null
        and exists (select from unnest(polroles) role where case when role = 0 then true else pg_has_role(role, 'usage') end)
    ) as condition
    from unnest(${hidden(
      tables.map((table) => table.sql.script()),
      'text[]',
    )}) with ordinality given(name, number)
    where row_security_active(to_regclass(given.name))`;
}

/** A query with a row if any of these tables has row-level security, whoever it binds. */
export function anyRowSecuritySql(tables: Table[]): Sql {
  return sql`
    select from unnest(${tables.map((table) => table.sql.script())}::text[]) name
    join pg_class on oid = to_regclass(name) where relrowsecurity limit 1`;
}
