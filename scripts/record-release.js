// Records what a release offers and stores, as the fixtures in test/released/VERSION that hold later releases to it.
// Usage: node scripts/record-release.js CHECKOUT, where CHECKOUT is a built copy of the release.
// It runs PostgreSQL 15, the oldest that Stemma supports, so that the SQL dumps load into every later one.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { join, resolve } = require('node:path');
const { transformSync } = require('@swc/core');
const jestConfig = require('../jest.config');
const { answerOf, answerOfRoute } = require('./release/answers');
const builtIn = require('./release/built-in-scenario');
const library = require('./release/library-scenario');
const { describeCommands, describeExports } = require('./release/surface');

const POSTGRES_BIN = process.env.STEMMA_TEST_POSTGRES_BIN ?? '/usr/lib/postgresql/15/bin';
const RELEASES = join(__dirname, '../test/released');

if (process.argv.length !== 3) throw new Error('Usage: node scripts/record-release.js CHECKOUT');
const checkout = resolve(process.argv[2]);
const requireReleased = createRequire(join(checkout, 'package.json'));
const folder = join(RELEASES, requireReleased('./package.json').version);
const command = [process.execPath, join(checkout, 'bin/stemma.js')];

// The tests' helpers are TypeScript, and so is the library model, which must get the release's own packages.
require.extensions['.ts'] = (module, file) => {
  if (file.startsWith(folder))
    module.require = (name) => requireReleased(name.startsWith('.') ? 'stemma-graphql' : name);
  const [, options] = Object.values(jestConfig.transform)[0];
  module._compile(transformSync(fs.readFileSync(file, 'utf8'), options).code, file);
};
const { runCli, spawnServer, stopSpawned } = require('../test/support/cli');
const { startCluster } = require('../test/support/cluster');
const { createDataFolder } = require('../test/support/data-folder');
const { queryOnce } = require('../test/support/query-once');

const save = (name, text) => fs.writeFileSync(join(folder, name), text);
/** One entry on each line keeps the files short and their differences readable. */
const saveList = (name, entries) => save(name, `[\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}\n]\n`);

async function stemma(...args) {
  const { code, stdout, stderr } = await runCli(args, { command });
  if (code !== 0) throw new Error(stderr);
  return stdout;
}

/** Plain statements only, without psql's backslash commands, so that any client can load it. */
function sqlDump(url) {
  const args = ['--no-owner', '--no-privileges', '--no-comments', '--rows-per-insert=1000', url];
  return execFileSync(join(POSTGRES_BIN, 'pg_dump'), args, { encoding: 'utf8' })
    .replace(/^\\(un)?restrict .*\n/gm, '')
    .replace(/^--\n(-- .*\n)+--\n\n*/gm, '')
    .replace(/\n{3,}/g, '\n\n');
}

/** Fills the database through the API, calls `keep` to store it, and records the answers that follow. */
async function recordScenario(name, scenario, url, keep) {
  const ask = async (query, variables) => {
    const headers = { 'content-type': 'application/json', authorization: 'Bearer writer' };
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify({ query, variables }) });
    return { query, variables, answer: answerOf(await response.json()) };
  };
  const succeed = async (...args) => {
    const step = await ask(...args);
    if (step.answer.codes) throw new Error(`${step.query} failed: ${step.answer.codes}`);
    return step;
  };
  for (const query of scenario.fill) await succeed(query);
  await keep();

  const reads = [];
  for (const query of scenario.reads) reads.push(await succeed(query));
  for (const list of scenario.lists) {
    const select = (args, fields) => `{ ${list.replace('%', args)} { ${fields} } ${list.includes('{') ? '}' : ''} }`;
    const { answer } = await succeed(select('first: 100', 'edges { cursor }'));
    const cursors = JSON.stringify(answer).match(/(?<="cursor":")[^"]+/g);
    // The answers hold no cursors: an old cursor must keep its place even in a list whose new ones look different.
    const node = /changes|history/.test(list) ? 'nodeId action' : /topic/i.test(list) ? 'code' : 'id';
    const page = (args) => `query ($cursor: String) ${select(args, `nodes { ${node} } pageInfo { hasNextPage }`)}`;
    reads.push(await succeed(page('first: 3, after: $cursor'), { cursor: cursors[(cursors.length - 1) >> 1] }));
    reads.push(await succeed(page('last: 3, before: $cursor'), { cursor: cursors.at(-1) }));
  }
  saveList(`${name}-reads.json`, reads);

  const cursor = (await succeed('{ changes(last: 1) { nodes { cursor } } }')).answer.data.changes.nodes[0].cursor;
  const writes = [];
  for (const query of scenario.writes) writes.push(await ask(query));
  const since =
    'query ($cursor: String) { changes(after: $cursor, first: 100) { nodes { action nodeId relatedIds link } } }';
  saveList(`${name}-writes.json`, [...writes, await succeed(since, { cursor })]);
}

async function recordBuiltIn(url) {
  const server = await spawnServer(['--database-url', url], { command, env: builtIn.environment });
  await recordScenario('built-in', builtIn, server.url, async () => {
    await stemma('dump', join(folder, 'built-in.stemma'), '--database-url', url);
    save('built-in.sql', sqlDump(url));
  });
  const routes = [];
  for (const request of builtIn.requests) routes.push({ request, answer: await answerOfRoute(server.url, request) });
  saveList('routes.json', routes);
  saveList('environment.json', Object.entries(builtIn.environment));
  await server.stop();
}

async function recordLibrary(url) {
  const { createServer, guardsSql } = requireReleased('stemma-graphql');
  const { buildClientSchema, getIntrospectionQuery, printSchema } = requireReleased('graphql');
  const { entities, resolvers, declarations } = require(join(folder, 'library-model.ts'));
  const { MikroORM } = requireReleased('@mikro-orm/postgresql');
  const orm = await MikroORM.init({ entities, clientUrl: url, discovery: { disableDynamicFileAccess: true } });
  let server;
  try {
    await orm.schema.createSchema();
    await queryOnce(url, library.seed);
    await queryOnce(url, guardsSql(orm, declarations));
    server = await createServer({ orm, resolvers, declarations, port: 0, logLevel: 'error' });
    await recordScenario('library', library, server.url, () => save('library.sql', sqlDump(url)));
    const body = JSON.stringify({ query: getIntrospectionQuery({ descriptions: false }) });
    const response = await fetch(server.url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    save('library.graphql', `${printSchema(buildClientSchema((await response.json()).data))}\n`);
  } finally {
    await server?.stop();
    await orm.close();
  }
}

async function recordEmbeddedVersion() {
  const data = createDataFolder();
  try {
    await stemma('migrate', '--data-dir', data.path);
    save('PG_VERSION', fs.readFileSync(join(data.path, 'postgres/PG_VERSION')));
  } finally {
    await data.remove();
  }
}

async function main() {
  if (!fs.existsSync(join(folder, 'library-model.ts')))
    throw new Error(`Copy the last release's two .ts files into ${folder}, and add the new options to the model.`);
  save('built-in.graphql', await stemma('schema'));
  saveList('commands.json', await describeCommands(checkout));
  saveList('exports.json', describeExports(checkout));
  await recordEmbeddedVersion();
  const cluster = await startCluster({ bin: POSTGRES_BIN });
  const createDatabase = async (name) => {
    await queryOnce(cluster.url, `create database ${name}`);
    return new URL(name, cluster.url).href;
  };
  try {
    await recordBuiltIn(await createDatabase('built_in'));
    await recordLibrary(await createDatabase('library'));
  } finally {
    await stopSpawned();
    await cluster.remove();
  }
  console.log(`Recorded ${folder}`);
}

void main();
