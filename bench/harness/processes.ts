import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const projectRoot = join(import.meta.dirname, '../..');
/** Loads a module of the built product, or one of its dependencies. */
export const requireFromProject = createRequire(join(projectRoot, 'package.json'));

const cleanUps: (() => unknown)[] = [];
export const atEnd = (cleanUp: () => unknown): void => void cleanUps.push(cleanUp);

let stopping: Promise<void> | undefined;
export function stopAll(): Promise<void> {
  return (stopping ??= (async () => {
    while (cleanUps.length > 0) await cleanUps.pop()!();
  })());
}

export const scratchFolder = mkdtempSync(join(tmpdir(), 'stemma-bench-'));
atEnd(() => rmSync(scratchFolder, { recursive: true, force: true }));

export interface Child {
  process: ChildProcess;
  exited: Promise<number | null>;
  /** The end of what it printed. */
  output(): string;
  stop(): Promise<void>;
}

export function startChild(program: string, args: string[], options: SpawnOptions): Child {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (output = (output + text).slice(-4000)));
  child.on('error', (error) => (output += error.message));
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  async function stop(): Promise<void> {
    child.kill('SIGINT');
    await exited;
  }
  atEnd(stop);
  return { process: child, exited, output: () => output, stop };
}

/** A Node.js program in production mode. Its peak memory is known once it has ended. */
export function startNode(args: string[], env: Record<string, string>): Child & { peakMb(): number } {
  const probe = join(import.meta.dirname, 'memory-probe.cjs');
  const child = startChild(process.execPath, ['--require', probe, ...args], {
    env: { PATH: process.env.PATH, NODE_ENV: 'production', PEAK_MEMORY_FOLDER: scratchFolder, ...env },
  });
  const peakMb = (): number => Number(readFileSync(join(scratchFolder, `${child.process.pid}.kb`), 'utf8')) / 1024;
  return { ...child, peakMb };
}

export async function waitUntilReady(child: Child, check: () => Promise<unknown>): Promise<void> {
  const deadline = Date.now() + 120_000;
  for (;;) {
    try {
      await check();
      return;
    } catch (cause) {
      const ended = child.process.exitCode !== null || child.process.signalCode !== null;
      if (ended || Date.now() > deadline) throw new Error(`A process did not start:\n${child.output()}`, { cause });
      await sleep(100);
    }
  }
}
