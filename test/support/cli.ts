import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { join } from 'node:path';
import { waitFor } from './wait-for';

export const ROOT = join(__dirname, '..', '..');

export interface CliOptions extends Pick<SpawnOptions, 'cwd' | 'uid' | 'gid' | 'detached'> {
  env?: NodeJS.ProcessEnv;
  /** Standard input. */
  input?: string | Buffer;
  /** What to run in place of this checkout's built `stemma`. */
  command?: string[];
}

/** The developer's own settings must never point a test at their database. */
function cleanEnvironment() {
  const settings = /^(STEMMA_|DATABASE_URL$|PORT$|HOST$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !settings.test(name)));
}

const running = new Map<ChildProcess, Promise<unknown>>();

/** For `afterEach`: ends whatever a failed test left running. */
export async function stopSpawned() {
  for (const child of running.keys()) child.kill();
  await Promise.allSettled(running.values());
  running.clear();
}

/** Starts `stemma` from dist. `output` grows as it prints, and `exited` gives all of it with the exit code. */
export function spawnCli(args: string[], { env, input, command, ...options }: CliOptions = {}) {
  const [program, ...first] = command ?? [process.execPath, join(ROOT, 'bin', 'stemma.js')];
  const child = spawn(program, [...first, ...args], { ...options, env: { ...cleanEnvironment(), ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {}).end(input);
  const exited = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
  });
  running.set(child, exited);
  return { process: child, output, exited };
}

export function runCli(args: string[], options?: CliOptions) {
  return spawnCli(args, options).exited;
}

/** Runs `stemma serve ...args` on a free port, and waits until it prints its URL. */
export async function spawnServer(args: string[] = [], options: CliOptions = {}) {
  const cli = spawnCli(args[0] === 'serve' ? args : ['serve', ...args], {
    ...options,
    env: { PORT: '0', ...options.env },
  });
  const url = await waitFor(() => {
    if (cli.process.exitCode !== null) throw new Error(`The server exited: ${cli.output.stderr}`);
    return cli.output.stdout.match(/http:\/\/\S+\/graphql/)?.[0];
  }, 110_000).catch((error) => {
    cli.process.kill();
    throw error;
  });
  return {
    ...cli,
    url,
    /** The whole response body. */
    async request(query: string, variables?: object, headers?: Record<string, string>): Promise<any> {
      const body = JSON.stringify({ query, variables });
      const init = { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, body };
      return (await fetch(url, init)).json();
    },
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      cli.process.kill(signal);
      return cli.exited;
    },
  };
}

export type SpawnedServer = Awaited<ReturnType<typeof spawnServer>>;
