import { migrations } from '../../migrations';
import { openOrm } from '../database/orm';
import { Runtime } from '../graph/runtime';
import { builtInModel } from '../model';

type RuntimeOptions = Omit<Parameters<typeof Runtime.create>[0], 'orm' | 'model'>;

/** For maintenance, which reads whole tables. */
export const NO_TIME_LIMIT: RuntimeOptions = { limits: { statementTimeoutMs: 0 } };

/** Runs `work` with the built-in model on the database at `url`, and closes its connections afterwards. */
export async function withRuntime<T>(
  url: string,
  options: RuntimeOptions,
  work: (runtime: Runtime) => Promise<T>,
): Promise<T> {
  const orm = await openOrm({ url, entities: builtInModel.entities, poolSize: options.poolSize, migrations });
  let runtime: Runtime | undefined;
  try {
    runtime = await Runtime.create({ ...options, orm, model: builtInModel });
    return await work(runtime);
  } finally {
    await runtime?.close();
    await orm.close();
  }
}
