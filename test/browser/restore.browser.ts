import { takeBackup } from '../support/restore-under-server';
import { row, useBrowser } from './browser';

const { serve, open } = useBrowser();

test('after a restore under the running server, the explorer shows the restored data and stays live', async () => {
  const server = await serve();
  const restore = await takeBackup(server.databaseUrl);
  const rename = (name: string) => server.sql(`update stemma_category set name = $1 where key = 'books'`, [name]);
  const page = await open(server, '/');
  await row(page, 'Books').waitFor();
  await rename('Lost');
  await row(page, 'Lost').waitFor();

  await restore();
  await row(page, 'Books').waitFor();
  await rename('Reading');
  await row(page, 'Reading').waitFor();
});
