import type { MikroORM } from '@mikro-orm/postgresql';
import { migrations } from '../../migrations';
import { Runtime } from '../core/engine/runtime';
import { openOrm } from '../database/orm';

/** The options of a Runtime, with either the URL at which to open MikroORM, or a MikroORM that is open already. */
export type OpenRuntimeOptions = Omit<Parameters<typeof Runtime.create>[0], 'orm'> & { database: string | MikroORM };

/** Makes a Runtime. `close` closes its connections, and then MikroORM if that was opened here. */
export async function openRuntime({
  database,
  ...options
}: OpenRuntimeOptions): Promise<{ runtime: Runtime; close(): Promise<void> }> {
  const { model, poolSize } = options;
  const opensOrm = typeof database === 'string';
  const orm = opensOrm ? await openOrm({ url: database, entities: model.entities, poolSize, migrations }) : database;
  let runtime: Runtime | undefined;
  const close = async (): Promise<void> => {
    await runtime?.close();
    if (opensOrm) await orm.close();
  };
  try {
    runtime = await Runtime.create({ ...options, orm });
    return { runtime, close };
  } catch (error) {
    await close();
    throw error;
  }
}
