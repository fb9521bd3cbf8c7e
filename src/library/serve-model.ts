import type { Runtime } from '../core/engine/runtime';
import type { ExtraRoutes } from '../server/http/extra-route';
import { runtimeOptions } from '../server/runtime-options';
import type { ServerSettings } from '../server/settings';
import { startServer, type RunningServer } from '../server/start-server';
import { describeContents } from './describe-contents';
import { openRuntime, type OpenRuntimeOptions } from './open-runtime';

/**
 * Starts a server, for `stemma serve` and `createServer` alike: opens MikroORM, makes the Runtime, runs `prepare`, and
 * listens. `stop` closes them in reverse order, and so does a start that fails.
 */
export async function serveModel(
  { routes, ...source }: Pick<OpenRuntimeOptions, 'database' | 'model' | 'authChecker'> & { routes?: ExtraRoutes },
  settings: Partial<ServerSettings>,
  prepare?: (runtime: Runtime) => Promise<void>,
): Promise<RunningServer> {
  const { runtime, close } = await openRuntime({ ...runtimeOptions(settings), ...source });
  try {
    await prepare?.(runtime);
    const contents = describeContents(runtime, source.model.declarations);
    const server = await startServer(runtime, { ...settings, contents }, routes);
    let stopping: Promise<void> | undefined;
    return { url: server.url, stop: () => (stopping ??= server.stop().finally(close)) };
  } catch (error) {
    await close();
    throw error;
  }
}
