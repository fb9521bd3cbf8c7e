// Runs the library's tests on other versions of the peer dependencies: `lowest` or `latest`. Further arguments go to Jest.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const { peerDependencies: peers } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const lowestOf = (name) => /\d[\w.-]*/.exec(peers[name])[0];
const orm = (version, ...names) =>
  Object.fromEntries(['core', 'postgresql', 'migrations', ...names].map((name) => [`@mikro-orm/${name}`, version]));

const VERSIONS = {
  lowest: { ...orm(lowestOf('@mikro-orm/core')), 'type-graphql': lowestOf('type-graphql') },
  latest: { ...orm('7', 'decorators'), node: '22' },
};

const [name, ...jestArguments] = process.argv.slice(2);
if (!Object.hasOwn(VERSIONS, name)) throw new Error('Name the versions to test on: lowest or latest.');

// Below node_modules, so that whatever is not installed here is the checkout's own.
const folder = join(root, 'node_modules', '.cache', `versions-${name}`);
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: VERSIONS[name] }));
// `update` also installs, and moves an earlier run's packages on to the latest.
run('npm', ['update', '--prefix', folder, '--legacy-peer-deps', '--no-package-lock', '--no-audit', '--no-fund']);
run('npm', ['ls', '--prefix', folder, '--legacy-peer-deps']);

const node = VERSIONS[name].node ? join(folder, 'node_modules', '.bin', 'node') : process.execPath;
const jest = [join(root, 'node_modules', 'jest', 'bin', 'jest.js'), '--config', 'test/versions/jest.config.js'];
run(node, [...jest, ...jestArguments], { STEMMA_TEST_PEERS: folder });

function run(command, args, env) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } });
  if (status !== 0) process.exit(status ?? 1);
}
