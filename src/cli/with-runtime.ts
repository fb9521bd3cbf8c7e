import type { Runtime } from '../core/engine/runtime';
import { openRuntime, type OpenRuntimeOptions } from '../library/open-runtime';
import { builtInModel } from '../model';

type RuntimeOptions = Omit<OpenRuntimeOptions, 'database' | 'model'>;

/** For maintenance, which reads whole tables. */
export const NO_TIME_LIMIT: RuntimeOptions = { limits: { statementTimeoutMs: 0 } };

/** Runs `work` with the built-in model on the database at `url`, and closes its connections afterwards. */
export async function withRuntime<T>(
  url: string,
  options: RuntimeOptions,
  work: (runtime: Runtime) => Promise<T>,
): Promise<T> {
  const { runtime, close } = await openRuntime({ ...options, database: url, model: builtInModel });
  try {
    return await work(runtime);
  } finally {
    await close();
  }
}
