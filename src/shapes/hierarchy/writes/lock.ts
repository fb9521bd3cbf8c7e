import { StemmaError } from '../../../core/errors/stemma-error';
import { resolveRefs } from '../../../core/loaders/resolve-refs';
import type { Table } from '../../../core/metadata/table';
import type { Operation } from '../../../core/operation/operation';
import type { Ref } from '../../../core/schema/input-types';
import { hidden, join, sql, type Sql } from '../../../core/sql/sql';
import { countLinksFunction } from '../guards/hidden-row-guards';
import { scopeLockName, scopeNames, scopeOf, type ScopeValues } from '../scope';
import { lockName, shapesOn, type Shape } from '../shape';

/** Some records that are in one scope. */
export interface ScopedRecords {
  scope: ScopeValues;
  ids: string[];
}

/**
 * Waits for the hierarchy's other writers. Whatever is read afterwards stays true until the commit. Where it has a
 * scope, this locks only that of the records which the write links, and returns it.
 */
export async function lock(
  operation: Operation,
  shape: Shape,
  linked: (Ref | null | undefined)[] = [],
): Promise<ScopeValues> {
  await operation.flush();
  const { node, scope } = shape;
  const refs = scope.length > 0 ? linked.filter((ref) => ref != null) : [];
  const groups = await lockRecords(operation, shape, await resolveRefs(operation, node, refs));
  if (groups.length <= 1) return groups[0]?.scope ?? [];
  throw new StemmaError(
    'BAD_USER_INPUT',
    `Linked ${node.type.name ?? node.name} records must have the same ${scopeNames(scope)}.`,
  );
}

/** Locks every hierarchy of an entity for a record, always in the same order, so that two deletes cannot deadlock. */
export async function lockAll(operation: Operation, table: Table, record?: Ref): Promise<void> {
  await operation.flush();
  for (const shape of shapesOn(operation.catalog, table)) await lock(operation, shape, [record]);
}

/** Locks the scopes that these records are in, and returns the records by scope. */
export async function lockRecords(operation: Operation, shape: Shape, ids: string[]): Promise<ScopedRecords[]> {
  const { node, scope } = shape;
  if (scope.length === 0) {
    await take(operation, shape, lockName(shape));
    return [{ scope: [], ids }];
  }
  const columns = scopeOf(scope, 'r');
  const statement = sql`
    select ${scopeLockName(lockName(shape), columns)}, json_agg(${node.id.of('r')}::text), ${join(columns)}
    from ${node.sql} r where ${node.id.of('r')} = any(${node.id.values(ids)}::${node.id.sqlType}[])
    group by ${join(columns)} order by 1`.statement();
  // A record may go to another scope while this waits for its lock, so it looks again until it holds them all.
  const held = new Set<string>();
  for (;;) {
    const { rows } = await operation.run(statement);
    const missing = rows.map(([name]) => name!).filter((name) => !held.has(name));
    if (missing.length === 0)
      return rows.map(([, members, ...values]) => ({ scope: values, ids: JSON.parse(members!) as string[] }));
    for (const name of missing) {
      await take(operation, shape, name);
      held.add(name);
    }
  }
}

/** Locks a scope that is known by its values, as that of a new root is. */
export async function lockScope(operation: Operation, shape: Shape, values: ScopeValues): Promise<void> {
  await operation.flush();
  const parts = shape.scope.map((column, index) => column.value(values[index]));
  const [{ name }] = await operation.rows(sql`select ${scopeLockName(lockName(shape), parts)} as name`);
  await take(operation, shape, name!);
}

function take(operation: Operation, shape: Shape, name: string): Promise<unknown> {
  return operation.once(`lock ${name}`, async () => operation.rows(await queueForLock(operation, shape, name)));
}

/** Waits for a turn to ask for the lock of this name, and gives the statement that takes it. */
export async function queueForLock(operation: Operation, shape: Shape, name: string): Promise<Sql> {
  await requireGuardsToSeeAll(operation, shape);
  await operation.sessions.writing?.queueFor(name);
  // PostgreSQL ends a holder that falls silent, as when its server freezes or the application forgets to commit.
  const { statementTimeoutMs } = operation.options.limits;
  const idleLimit = hidden(Math.min(2 * statementTimeoutMs, 2 ** 31 - 1), 'text');
  return sql`
    select ${shape.link.shared('stemma_lock')}(${hidden(name, 'text')}),
      case when current_setting('idle_in_transaction_session_timeout') = '0'
        then set_config('idle_in_transaction_session_timeout', ${idleLimit}, true) end`;
}

/** The first release's guards run with the writer's rights, and would let a loop through a hidden row commit. */
async function requireGuardsToSeeAll(operation: Operation, shape: Shape): Promise<void> {
  if (!(await operation.view()).hasPolicies(shape.link)) return;
  const [{ found }] = await operation.rows(sql`select to_regproc(${countLinksFunction(shape).script()}) as found`);
  if (found !== null) return;
  throw new StemmaError(
    'FORBIDDEN',
    `${shape.link.name} has row-level security, and its guards cannot see the hidden rows. ` +
      "Run the script from guardsSql again, as the table's owner.",
  );
}
