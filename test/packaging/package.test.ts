import {
  chmodSync,
  chownSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import * as client from '../../src/client';
import { type CliOptions, ROOT, spawnCli, spawnServer, stopSpawned } from '../support/cli';
import { createDataFolder } from '../support/data-folder';
import { createTestDatabase } from '../support/database';
import { waitFor } from '../support/wait-for';
import { createProject, run, snapshotCheckout, userEnvironment } from './workspace';

jest.setTimeout(600_000);

// Outside the checkout, and below a folder that only this user can enter.
const { parent: workspace, remove } = createDataFolder();
const clone = join(workspace, 'clone');
const NPX = ['npx', '--no', 'stemma'];
let tarball: string;

beforeAll(() => {
  snapshotCheckout(clone);
  // These spare an install and a build. `npm pack` builds again whatever is out of date.
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  if (existsSync(join(ROOT, 'dist'))) cpSync(join(ROOT, 'dist'), join(clone, 'dist'), { recursive: true });
});
afterEach(stopSpawned);
afterAll(remove);

/** Imports, serves the result with both pages and what they load, and stops. */
async function expectWorks(cwd: string, command: string[], options: CliOptions = {}) {
  await run(cwd, [...command, 'import', 'categories', 'paths.txt'], options);
  const server = await spawnServer([], { ...options, cwd, command, env: { ...userEnvironment, ...options.env } });
  expect(await server.request('{ category(path: ["Music", "Jazz"]) { depth } }')).toEqual({
    data: { category: { depth: 1 } },
  });
  for (const page of [server.url, new URL('/', server.url)]) {
    const html = await (await fetch(page, { headers: { accept: 'text/html' } })).text();
    const assets = [...html.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => new URL(path, page));
    expect(assets.length).toBeGreaterThan(1);
    for (const asset of assets) {
      expect(asset.origin).toBe(new URL(server.url).origin);
      const response = await fetch(asset);
      await response.arrayBuffer();
      expect([asset.pathname, response.status]).toEqual([asset.pathname, 200]);
    }
  }
  await server.stop();
  expect(existsSync(join(cwd, '.stemma', 'postgres', 'PG_VERSION'))).toBe(true);
  expect(existsSync(join(cwd, '.stemma', 'postgres', 'postmaster.pid'))).toBe(false);
}

// In order: the clone gets packed, and the tarball installed.
test('the tarball holds only what users need', async () => {
  const [{ filename, files }] = JSON.parse(
    await run(clone, ['npm', 'pack', '--json', '--pack-destination', workspace]),
  );
  tarball = join(workspace, filename);
  const paths: string[] = files.map(({ path }: { path: string }) => path);
  const built = /^dist\/((src|migrations)\/.*\.(js|d\.ts)|client\/esm\/.*\.d\.mts|web\/.*(?<!\.map))$/;
  expect(paths.filter((path) => !built.test(path)).sort()).toEqual([
    'LICENSE',
    'README.md',
    'bin/stemma.js',
    'package.json',
    'schema.graphql',
  ]);
});

test('stemma-client installs alone, and gives ESM and CommonJS what stemma-graphql/client does', async () => {
  const [{ filename }] = JSON.parse(
    await run(clone, ['npm', 'pack', './dist/client', '--json', '--pack-destination', workspace]),
  );
  const project = createProject(join(workspace, 'client'));
  await run(project, ['npm', 'install', join(workspace, filename)]);
  expect(readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.')).toEqual(['stemma-client']);
  const script = `import('stemma-client').then((imported) => console.log(JSON.stringify(
    [imported, require('stemma-client')].map((module) => Object.keys(module).sort()))))`;
  const names = Object.keys(client).sort();
  expect(JSON.parse(await run(project, ['node', '-e', script]))).toEqual([names, names]);
});

describe('installed from the tarball', () => {
  const project = join(workspace, 'from-tarball');
  beforeAll(() => run(createProject(project), ['npm', 'install', tarball]));

  test('the commands work', () => expectWorks(project, NPX));

  test.each(['graphql', 'type-graphql', '@mikro-orm/core', '@mikro-orm/postgresql'])(
    '%s is there once',
    async (name) => {
      expect(JSON.parse(await run(project, ['npm', 'query', `[name="${name}"]`]))).toHaveLength(1);
    },
  );

  test.each(['stemma-graphql', 'stemma-graphql/client'])('ESM and CommonJS get the same %s', async (name) => {
    const script = `
      const required = require('${name}');
      import('${name}').then((imported) => console.log(JSON.stringify(
        Object.keys(required).map((key) => [key, imported[key] === required[key]]))))`;
    const exported: [string, boolean][] = JSON.parse(await run(project, ['node', '-e', script]));
    expect(exported.length).toBeGreaterThan(0);
    expect(exported.filter(([, same]) => !same)).toEqual([]);
  });

  test('ESM and CommonJS get type declarations', async () => {
    const source = `
      import { createServer } from 'stemma-graphql';
      import type { ApolloServerPlugin } from '@apollo/server';
      const plugin: ApolloServerPlugin = {};
      void createServer({ plugins: [plugin, { requestDidStart: async ({ request }) => void request.query }] });
      // @ts-expect-error Without declarations, anything would pass.
      void createServer(1);`;
    for (const file of ['user.mts', 'user.cts']) writeFileSync(join(project, file), source);
    const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'user.mts', 'user.cts'];
    expect(await run(project, [join(clone, 'node_modules', '.bin', 'tsc'), ...options])).toBe('');
  });
});

describe('before a release: installed from the tarball with scripts off', () => {
  // Here other users can read, so that root can run it as one of them.
  const project = mkdtempSync('/tmp/stemma-');
  beforeAll(async () => {
    chmodSync(project, 0o755);
    await run(createProject(project), ['sh', '-c', 'umask 022; npm install --ignore-scripts "$0"', tarball]);
  });
  afterAll(() => rmSync(project, { recursive: true }));

  test('the commands work for an ordinary user who cannot write to node_modules', async () => {
    const home = createProject(join(project, 'home'));
    const user = process.getuid!() === 0 ? { uid: 65534, gid: 65534 } : {};
    if (user.uid) chownSync(home, user.uid, user.gid);
    // Root's own Node.js may lie in root's home.
    cpSync(process.execPath, join(project, 'node'));
    const command = [join(project, 'node'), join(project, 'node_modules', '.bin', 'stemma')];
    await run(project, ['chmod', '-R', 'a-w', 'node_modules']);
    try {
      await expectWorks(home, command, { ...user, env: { HOME: home } });
    } finally {
      await run(project, ['chmod', '-R', 'u+w', 'node_modules']);
    }
    expect(readdirSync(join(home, '.cache'))).toEqual([expect.stringMatching(/^stemma-postgresql-/)]);
  });

  test('the commands work for the owner, with a private HOME and TMPDIR', async () => {
    const home = join(workspace, 'home');
    mkdirSync(home, { mode: 0o700 });
    await expectWorks(project, NPX, { env: { HOME: home, TMPDIR: home, npm_config_update_notifier: 'false' } });
  });
});

test.each(['org-chart', 'campus'])('examples/%s passes its tests on the tarball', async (name) => {
  const project = join(workspace, name);
  cpSync(join(clone, 'examples', name), project, { recursive: true });
  await run(project, ['npm', 'install', tarball]);
  const database = await createTestDatabase({ migrated: false });
  await run(project, ['npm', 'test'], { env: { DATABASE_URL: database.url } });
  await database.drop();
});

// Each of these installs or builds everything once more, for which CI has no time.
describe('before a release', () => {
  test('`npm start` alone runs a fresh clone, also with NODE_ENV=production, and stops on SIGTERM', async () => {
    const fresh = join(workspace, 'fresh');
    snapshotCheckout(fresh);
    const env = { ...userEnvironment, NODE_ENV: 'production', PORT: '0' };
    const npm = spawnCli(['start'], { command: ['npm'], cwd: fresh, env });
    const url = await waitFor(() => {
      if (npm.process.exitCode !== null) throw new Error(npm.output.stderr);
      return npm.output.stdout.match(/http:\S+\/graphql/)?.[0];
    }, 500_000);
    const body = JSON.stringify({ query: '{ category(key: "fiction") { parent { name } } }' });
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    expect(await response.json()).toEqual({ data: { category: { parent: { name: 'Books' } } } });

    npm.process.kill('SIGTERM');
    expect(await npm.exited).toMatchObject({ code: 0, stderr: expect.not.stringContaining('EBADENGINE') });
    expect(existsSync(join(fresh, '.stemma', 'postgres', 'postmaster.pid'))).toBe(false);
    expect(await run(fresh, ['git', 'status', '--porcelain'])).toBe('');
  });

  test('installed from a git URL, the commands work', async () => {
    const project = createProject(join(workspace, 'from-git'));
    await run(project, ['npm', 'install', `git+file://${clone}`]);
    await expectWorks(project, NPX);
  });

  test('installed from a git URL with scripts off, it works if npm has built it, and otherwise says why not', async () => {
    const project = createProject(join(workspace, 'from-git-without-scripts'));
    await run(project, ['npm', 'install', '--ignore-scripts', `git+file://${clone}`]);
    // Whether `prepare` runs all the same depends on npm's version.
    if (existsSync(join(project, 'node_modules', 'stemma-graphql', 'dist'))) await expectWorks(project, NPX);
    else await expect(run(project, [...NPX, 'serve'])).rejects.toThrow('install with scripts allowed');
  });

  test.each([
    ['MikroORM 6.6.0', '6.6.0', '20'],
    ['the latest MikroORM 7', '7', '22'],
  ])('a project on %s installs it without a conflict, and works', async (_, version, node) => {
    const project = createProject(join(workspace, `mikro-orm-${version}`));
    await run(project, ['npm', 'install', `node@${node}`]);
    const env = { PATH: `${join(project, 'node_modules', '.bin')}${delimiter}${userEnvironment.PATH}` };
    const packages = ['core', 'postgresql', 'migrations'].map((name) => `@mikro-orm/${name}@${version}`);
    await run(project, ['npm', 'install', '--save-exact', ...packages], { env });
    await run(project, ['npm', 'install', '--strict-peer-deps', tarball], { env });
    const copies = JSON.parse(await run(project, ['npm', 'query', '[name="@mikro-orm/core"]']));
    expect(copies.map((copy) => copy.version.slice(0, version.length))).toEqual([version]);
    await expectWorks(project, NPX, { env });
  });
});
