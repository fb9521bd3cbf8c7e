import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { runCli, spawnCli } from '../support/cli';
import { createTestDatabase } from '../support/database';
import { waitFor } from '../support/wait-for';
import { fixture, useDatabase } from './support';

const db = useDatabase();
const stemma = (args: string[], input?: string | Buffer) => runCli(args, { env: { DATABASE_URL: db.url }, input });

test('import says how it read the file, what was wrong and what changed', async () => {
  const result = await stemma(['import', 'categories', '-'], 'id;name;parent\n1;A;\n2;B;1\n3;C;\x1b[2J');
  expect({ ...result, stdout: result.stdout.replace(/commit \d+-[0-9a-f]{6}/, 'commit ID') }).toEqual({
    code: 0,
    stderr:
      'Warning, line 4: the parent "\\u001b[2J" is neither in the file nor in the database; the link is left out.\n',
    stdout: [
      'Read standard input as: table; UTF-8; semicolon-separated; header on line 1; name = "name"; parents = "parent"; key = "id".',
      '  ├─ A [1]',
      '  │  └─ B [2]',
      '  └─ C [3]',
      '  3 categories: 3 created',
      '  1 parent link: 1 created',
      '  2 roots: 2 created',
      '  commit ID, which stemma revert can undo',
      'Imported, with 1 warning.\n',
    ].join('\n'),
  });
});

test('a mistake is one line and exit code 1', async () => {
  const results = await Promise.all([
    stemma(['import', 'people', 'missing.csv']),
    stemma(['import', 'people', '-', '--symmetric']),
  ]);
  expect(results).toEqual([
    {
      code: 1,
      stdout: '',
      stderr: 'stemma: Cannot read "missing.csv": there is no such file. Nothing was imported.\n',
    },
    { code: 1, stdout: '', stderr: 'stemma: --symmetric is not for people, but for connections.\n' },
  ]);
});

test.each(['SIGINT', 'SIGKILL'] as const)(
  '%s in the middle of writing leaves nothing, and frees the locks',
  async (signal) => {
    // People are written before their parent links, so the import stops half way.
    const blocker = new Client(db.url);
    await blocker.connect();
    await blocker.query('begin; lock table stemma_parent_link');
    const history = await db.historyLength();
    const waiting = () =>
      db.column(
        `select pid from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock' and backend_xid is not null`,
      );
    try {
      const cli = spawnCli(['import', 'people', fixture('family.ged')], { env: { DATABASE_URL: db.url } });
      await waitFor(async () => (await waiting()).length === 1);
      cli.process.kill(signal);
      expect((await cli.exited).code).toBe(signal === 'SIGINT' ? 130 : null);
      await waitFor(async () => (await waiting()).length === 0);
    } finally {
      await blocker.end();
    }
    expect(await db.column('select id from stemma_person')).toEqual([]);
    expect(await db.historyLength()).toBe(history);
  },
);

test('export takes its format from the file name, and a failure keeps the old file', async () => {
  await db.importPath('categories', fixture('shop.txt'));
  const path = join(db.folder, 'tea.txt');
  await stemma(['export', 'categories', '--root', '12', '-o', path]);
  expect((await stemma(['export', 'categories', '--root', 'gone', '-o', path])).code).toBe(1);
  expect(readFileSync(path, 'utf8')).toBe('# Stemma path list\n# stemma: {"cut":true}\n12 : Café\n');
  expect(readdirSync(db.folder).filter((name) => name.endsWith('.part'))).toEqual([]);
});

test('dump writes a private file that restore reads', async () => {
  await db.importPath('categories', fixture('shop.txt'));
  const path = join(db.folder, 'backup.stemma');
  const target = await createTestDatabase();
  try {
    await stemma(['dump', path]);
    expect(statSync(path).mode & 0o077).toBe(0);
    expect((await stemma(['restore', path, '--database-url', target.url])).stdout).toMatch(
      /^Restored 7 categories, 0 people/,
    );
  } finally {
    await target.drop();
  }
});
