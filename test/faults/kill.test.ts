import { prepareDataFolder } from '../../src/database/embedded/data-folder';
import { findBackends, signal } from '../../src/database/embedded/processes';
import { runCli, type SpawnedServer, spawnServer, stopSpawned } from '../support/cli';
import { createDataFolder } from '../support/data-folder';
import { startWriteLoad } from './write-load';

const folder = createDataFolder();
const env = { STEMMA_DATA_DIR: folder.path };
const recoveries = () => folder.log().split('automatic recovery in progress').length - 1;
let server: SpawnedServer;
let load: ReturnType<typeof startWriteLoad>;
let round = 0;

beforeAll(async () => {
  server = await spawnServer([], { env });
});

beforeEach(async () => {
  load = startWriteLoad(server, `round${round++}`);
  await load.waitForMoreWrites();
});

afterEach(() => load.stop());

afterAll(async () => {
  await stopSpawned();
  await folder.remove();
});

test('kill -9 of the server: the next one adopts the PostgreSQL that was left', async () => {
  const postmaster = folder.postmaster();
  await server.stop('SIGKILL');
  await load.stop();
  server = await spawnServer([], { env });
  expect(folder.postmaster()).toBe(postmaster);
  await load.expectKeptBy(server);
});

test('kill -9 of PostgreSQL: the running server brings it back', async () => {
  const before = recoveries();
  process.kill(folder.postmaster()!, 'SIGKILL');
  await load.waitForMoreWrites(40);
  await load.stop();
  expect(recoveries()).toBe(before + 1);
  expect([...load.errorCodes]).toEqual(['UNAVAILABLE']);
  await load.expectKeptBy(server);
});

test('kill -9 of every process at once: the next start recovers, and the data checks clean', async () => {
  const before = recoveries();
  const pids = [server.process.pid!, folder.postmaster()!, ...findBackends(prepareDataFolder(folder.path))];
  for (const pid of pids) signal(pid, 'SIGKILL');
  await load.stop();
  server = await spawnServer([], { env });
  expect(recoveries()).toBe(before + 1);
  await load.expectKeptBy(server);

  expect(await runCli(['check'], { env })).toEqual({ code: 0, stdout: 'No problems found.\n', stderr: '' });
  expect(await server.stop()).toMatchObject({ code: 0 });
  expect(folder.postmaster()).toBeUndefined();
});
