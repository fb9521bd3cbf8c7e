import { join } from 'node:path';
import { type Database, freePort } from './cluster.ts';
import { ask } from './load.ts';
import { options } from './options.ts';
import { projectRoot, startNode, waitUntilReady } from './processes.ts';

export interface Server {
  port: number;
  /** Stops it, and gives its peak memory in megabytes. */
  stop(): Promise<number>;
}

export const PEERS = { 'PostGraphile 4': 'postgraphile-4.ts', 'PostGraphile 5': 'postgraphile-5.ts' };
export const CACHE_OFF = ['--cache-mb', '0'];

/** A database is served and migrated by the checkout that it belongs to, since an older one would refuse newer data. */
function stemmaCommand({ checkout = projectRoot }: Database, args: string[]): string[] {
  const profile = options.profile ? ['--cpu-prof', `--cpu-prof-dir=${options.profile}`] : [];
  return [...profile, join(checkout, 'bin/stemma.js'), ...args];
}

async function serve(database: Database, args: string[], env: Record<string, string> = {}): Promise<Server> {
  const port = await freePort();
  const child = startNode(args, { DATABASE_URL: database.url, PORT: String(port), ...env });
  await waitUntilReady(child, () => ask(port, { query: '{ __typename }' }));
  return { port, stop: () => child.stop().then(child.peakMb) };
}

export function startStemma(database: Database, flags: string[], nodeFlags: string[] = []): Promise<Server> {
  return serve(database, [...nodeFlags, ...stemmaCommand(database, ['serve', ...flags])]);
}

export function startPeer(database: Database, file: string): Promise<Server> {
  // GRAPHILE_TURBO lets PostGraphile 4 run its build for current Node.js.
  return serve(database, [join(projectRoot, 'bench/peers', file)], { GRAPHILE_ENV: 'production', GRAPHILE_TURBO: '1' });
}

/** Runs a `stemma` command to its end, timing the whole process. */
export async function runStemma(database: Database, args: string[]): Promise<{ seconds: number; peakMb: number }> {
  const start = performance.now();
  const child = startNode(stemmaCommand(database, args), { DATABASE_URL: database.url });
  if ((await child.exited) !== 0) throw new Error(`stemma ${args.join(' ')} failed:\n${child.output()}`);
  return { seconds: (performance.now() - start) / 1000, peakMb: child.peakMb() };
}
