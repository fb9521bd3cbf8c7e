// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
// It may import only Node's own modules. With --if-installed it does nothing where the build tools are absent,
// as after `npm ci --omit=dev`.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUILDS = [
  {
    name: 'server',
    inputs: ['src', 'migrations', 'tsconfig.json', 'schema.graphql', 'scripts/build-client.mjs'],
    output: 'dist/src/cli/main.js',
  },
  {
    name: 'web',
    inputs: ['web', 'src/client', 'src/core/json/json-numbers.ts', 'scripts/build-web.mjs'],
    output: 'dist/web/playground/index.html',
  },
];

process.chdir(join(import.meta.dirname, '..'));

if (!isInstalled()) {
  if (process.argv.includes('--if-installed')) process.exit(0);
  npm('install --include=dev --no-save --no-audit --no-fund --dry-run=false');
}
for (const { name, inputs, output } of BUILDS) {
  const stamp = `dist/${name}.stamp`;
  const hash = hashFiles([...inputs, 'package-lock.json']);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) continue;
  // tsc would trust this record and not write a missing file again.
  if (!existsSync(output)) rmSync('dist/tsconfig.tsbuildinfo', { force: true });
  npm(`run build:${name}`);
  writeFileSync(stamp, hash);
}
removeOrphans();
// A plain `tsc` since the last build may have written the migrations again.
await import('./detach-migrations.mjs');

function isInstalled() {
  const { packages } = readJson('package-lock.json');
  const { dependencies, devDependencies } = readJson('package.json');
  const required = Object.entries(packages).filter(([path, { optional }]) => path && !optional);
  const direct = Object.keys({ ...dependencies, ...devDependencies }).map((name) => `node_modules/${name}`);
  return (
    required.every(([path]) => existsSync(path)) &&
    direct.every((path) => readJson(`${path}/package.json`)?.version === packages[path]?.version)
  );
}

/** tsc leaves the output of a deleted source behind, and it would be packed. */
function removeOrphans() {
  for (const file of ['dist/src', 'dist/migrations'].flatMap(listFiles)) {
    const source = file.slice('dist/'.length).replace(/\.(js|d\.ts)$/, '');
    if (/\.(js|d\.ts)$/.test(file) && !existsSync(`${source}.ts`)) rmSync(file);
  }
}

function hashFiles(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(listFiles)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

function listFiles(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => listFiles(join(path, name)));
}

function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

/** Prints to standard error, which leaves standard output to the command that follows. */
function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
