import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type CliOptions, ROOT, runCli } from '../support/cli';

/** A user's shell: without what `npm run` added for this checkout, which would lend its tools to the test. */
export const userEnvironment: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^(npm_(package|lifecycle|command|config_local_prefix)|NODE_ENV|NODE_PATH|INIT_CWD)/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

/** Runs a program that must succeed, with no engine warning, and gives what it printed. */
export async function run(cwd: string, command: string[], options: CliOptions = {}) {
  const result = await runCli([], { ...options, cwd, command, env: { ...userEnvironment, ...options.env } });
  if (result.code !== 0) throw new Error(`${command.join(' ')} failed:\n${result.stdout}\n${result.stderr}`);
  expect(result.stderr).not.toContain('EBADENGINE');
  return result.stdout;
}

/** Makes `folder` a git repository of this checkout's files as they are now, committed or not. */
export function snapshotCheckout(folder: string) {
  const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const file of listing.toString().split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']]) {
    execFileSync('git', args, { cwd: folder, stdio: 'pipe' });
  }
}

export function createProject(folder: string) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  writeFileSync(join(folder, 'paths.txt'), 'Music > Jazz\n');
  return folder;
}
