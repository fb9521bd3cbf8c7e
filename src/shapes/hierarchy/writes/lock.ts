import { StemmaError } from '../../../core/errors/stemma-error';
import type { Table } from '../../../core/metadata/table';
import type { Operation } from '../../../core/operation/operation';
import { hidden, sql } from '../../../core/sql/sql';
import { countLinksFunction } from '../guards/hidden-row-guards';
import { lockName, shapesOn, type Shape } from '../shape';

/** Waits for the hierarchy's other writers. Whatever is read afterwards stays true until the commit. */
export async function lock(operation: Operation, shape: Shape): Promise<void> {
  await operation.flush();
  await operation.once(shape, async () => {
    await requireGuardsToSeeAll(operation, shape);
    await operation.sessions.writing?.queueFor(lockName(shape));
    // PostgreSQL ends a holder that falls silent, as when its server freezes or the application forgets to commit.
    const { statementTimeoutMs } = operation.options.limits;
    const idleLimit = hidden(Math.min(2 * statementTimeoutMs, 2 ** 31 - 1), 'text');
    await operation.rows(sql`
      select ${shape.link.shared('stemma_lock')}(${hidden(lockName(shape), 'text')}),
        case when current_setting('idle_in_transaction_session_timeout') = '0'
          then set_config('idle_in_transaction_session_timeout', ${idleLimit}, true) end`);
  });
}

/** Locks every hierarchy of an entity, always in the same order, so that two deletes cannot deadlock. */
export async function lockAll(operation: Operation, table: Table): Promise<void> {
  await operation.flush();
  for (const shape of shapesOn(operation.catalog, table)) await lock(operation, shape);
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
