import { runCli } from '../support/cli';
import { createTestDatabase } from '../support/database';

test('an import names its commit, which can be listed, exported as of, and reverted', async () => {
  const database = await createTestDatabase();
  const stemma = (args: string[], input?: string) => runCli([...args, '--database-url', database.url], { input });
  const count = async () => (await database.query('select count(*)::int from stemma_category'))[0].count;
  try {
    const imported = await stemma(['import', 'categories', '-'], 'id,name,parent_id\n1,Tea,\n2,Green,1\n');
    const [, commit] = /commit (\S+),/.exec(imported.stdout)!;

    expect((await stemma(['revert', commit, '--dry-run'])).stdout).toContain('2 categories deleted.\nDry run');
    expect(await count()).toBe(2);
    const [, revert] = /as commit (\S+):/.exec((await stemma(['revert', commit])).stdout)!;
    expect(await count()).toBe(0);

    const [log, exported] = await Promise.all([stemma(['log']), stemma(['export', 'categories', '--as-of', commit])]);
    expect(log.stdout.split('\n').map((line) => line.split(/ {2,}/))).toEqual([
      [
        revert,
        expect.stringMatching(/Z$/),
        'revert',
        `reverts ${commit}: 1 category link removed, 2 categories deleted`,
      ],
      [commit, expect.stringMatching(/Z$/), 'import', expect.stringContaining('2 categories created')],
      [''],
    ]);
    expect(exported).toMatchObject({ code: 0, stdout: expect.stringMatching(/\n1,Tea,.*\r?\n2,Green,1/) });
  } finally {
    await database.drop();
  }
});
