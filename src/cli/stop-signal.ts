import { constants } from 'node:os';

/** npm passes on a Ctrl-C that the terminal has already delivered, so one key press can arrive twice. */
const ECHO_MS = 1000;
const PARENT_CHECK_MS = 250;

/** Resolves when the process is asked to stop. Asking again ends it at once. */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(signal, () => {
        firstAt ??= performance.now();
        if (performance.now() - firstAt > ECHO_MS) exitFor(signal);
        resolve(signal);
      });
    }
    onNpmShellExit(() => resolve('SIGTERM'));
  });
}

/** npx and npm scripts run us under a shell. Debian's dies of the signal that npm passes on, and tells us nothing. */
function onNpmShellExit(listener: () => void): void {
  if (!/^['"]?stemma\b[^&]*$/.test(process.env.npm_lifecycle_script ?? '')) return;
  const shell = process.ppid;
  setInterval(() => process.ppid !== shell && listener(), PARENT_CHECK_MS).unref();
}

/** Exits with the status that shells give a program which the signal has ended. */
export function exitFor(signal: NodeJS.Signals): never {
  process.exit(128 + constants.signals[signal]);
}
