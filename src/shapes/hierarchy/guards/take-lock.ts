import type { Table } from '../../../core/metadata/table';
import { literal, sql, type Sql } from '../../../core/sql/sql';
import { scopeLockName, scopeOf } from '../scope';
import { lockName, type Shape } from '../shape';

// Statements that the guards' functions start their work with.

/** Takes the hierarchy's lock or, where it has a scope, the locks of the records `r` in this FROM clause. */
export function takeLock(shape: Shape, records: Sql): Sql {
  if (shape.scope.length === 0) return sql`perform stemma_lock(${literal(lockName(shape))});`;
  const name = scopeLockName(lockName(shape), scopeOf(shape.scope, 'r'));
  return sql`perform stemma_lock(scopes.name) from (select distinct ${name} as name from ${records} order by 1) scopes;`;
}

/** A FROM clause with the records `r` that have the ids in this array. */
export function recordsAmong({ node }: Shape, ids: Sql): Sql {
  return sql`${node.sql} r where ${node.id.of('r')} = any(${ids})`;
}

export function requireAllRows({ regclass }: Table): Sql {
  return sql`if row_security_active(${regclass}) then
    raise insufficient_privilege using constraint = 'stemma_sees_all_rows', message = format(
      'Row-level security hides rows of %s from %s, who owns its guards, so they could miss a loop. '
      'Run their script as a role with BYPASSRLS, or as the owner of a table that does not FORCE ROW LEVEL SECURITY.',
      ${regclass}, current_user);
  end if;`;
}
