import type { MikroORM } from '@mikro-orm/postgresql';
import { contextOn, interceptStatements } from './internals/orm-connections';
import type { PipelinedClient } from './pipelined-client';
import type { StatementObserver } from './statement';

/**
 * Makes an EntityManager's statements take turns with the engine's, under the same timer, and reports them.
 * `isOver` says that the engine has committed already, so that MikroORM's COMMIT can stay unsent.
 */
export function shareConnection(
  context: unknown,
  connection: () => PipelinedClient,
  observe: StatementObserver,
  isOver?: () => boolean,
): void {
  interceptStatements(context, async ({ sql, control, send }) => {
    if (control && isOver?.()) return;
    const start = performance.now();
    // COMMIT runs deferred triggers and waits for the disk, so it gets as long as any statement. ROLLBACK does neither.
    const rows = await connection().inTurn(send, control && sql === 'ROLLBACK' ? 'instant' : 'statement');
    if (!control) observe({ sql, batchSize: 1, rows, durationMs: performance.now() - start });
  });
}

/** A MikroORM transaction context for a transaction that MikroORM did not open. */
export function borrowedOrmContext(
  orm: MikroORM,
  observe: StatementObserver,
  open: () => Promise<PipelinedClient>,
): unknown {
  let connection: PipelinedClient;
  const context = contextOn(orm, async () => (connection = await open()).client);
  shareConnection(context, () => connection, observe);
  return context;
}
