import { SharingSession } from '../../src/database/sharing-session';
import { runsBeforeCompiling } from '../../src/server/operations/executor';
import { apiOf, range } from '../api/support/api';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';

let server: TestServer;
const api = apiOf(() => server);
beforeAll(async () => {
  server = await startTestServer({ cacheMb: 0 });
  await api.createTree({ c0: { c1: { c2: {}, c3: {} } }, c4: { c5: {} } });
});
afterEach(async () => {
  jest.restoreAllMocks();
  // No snapshot may keep its connection.
  await waitFor(() => server.runtime.database.poolStats().every(({ total, idle }) => total === idle), 20_000);
});
afterAll(() => server.stop());

describe('through the API', () => {
  const PARENTS = { c0: null, c1: 'c0', c2: 'c1', c3: 'c1', c4: null, c5: 'c4' };
  const keys = range(24).map((index) => `c${index % 8}`);

  /** Each key's answer, and how many snapshots a burst of requests took once the query had recurred. */
  async function burst(selection: string) {
    const query = `query ($key: String) { category(key: $key) { key ${selection} } }`;
    const ask = () => Promise.all(keys.map(async (key) => (await server.data(query, { key })).category));
    for (let sent = 0; sent < runsBeforeCompiling + keys.length; sent += keys.length) await ask();
    await server.data(query, { key: 'c2' });
    const opened = jest.spyOn(server.runtime.database, 'snapshot');
    return { answers: await ask(), snapshots: opened.mock.calls.length };
  }

  test('look-ups that arrive together share snapshots, and each gets its own record', async () => {
    const { answers, snapshots } = await burst('parent { key }');
    const expected = (key: string) => (key in PARENTS ? { key, parent: PARENTS[key] && { key: PARENTS[key] } } : null);
    expect(answers).toEqual(keys.map(expected));
    expect(snapshots).toBeLessThan(keys.length);
  });

  test.each(['children { totalCount }', 'depth'])('with %s, which could be slow, they do not', async (selection) => {
    expect((await burst(selection)).snapshots).toBe(keys.length);
  });
});

describe('the members of a group', () => {
  const open = () => new SharingSession(server.runtime.orm, () => server.runtime.database.snapshot([]));
  const statement = (day: string, maxValues?: number) => ({
    text: `select $1::date::text, pg_backend_pid() || ' ' || transaction_timestamp()`,
    values: [day],
    maxValues,
  });

  /** Runs `work` with a read that is known to take one round trip, while a request for it is under way. */
  async function underLoad(work: (read: object) => Promise<void>) {
    const [read, earlier, running] = [{}, open(), open()];
    await earlier.send([statement('2000-01-01')], read);
    earlier.end();
    await running.send([statement('2000-01-01')], read);
    await work(read).finally(() => running.end());
  }

  async function ask(read: object, day: string, maxValues?: number) {
    const session = open();
    try {
      const [{ rows }] = await session.send([statement(day, maxValues)], read);
      return { day: rows[0][0], transaction: rows[0][1] };
    } finally {
      session.end();
    }
  }

  test("do not fail by another's bad value, nor by the size of the others' results", () =>
    underLoad(async (read) => {
      const [good, bad] = await Promise.allSettled([ask(read, '2001-01-01'), ask(read, 'no day')]);
      expect(good).toMatchObject({ value: { day: '2001-01-01' } });
      expect(bad).toMatchObject({ reason: { code: '22007' } });
      const days = ['2002-01-01', '2003-01-01', '2004-01-01'];
      expect(await Promise.all(days.map(async (day) => (await ask(read, day, 1.5)).day))).toEqual(days);
    }));

  test('are answered although the first has ended meanwhile', () =>
    underLoad(async (read) => {
      const impatient = open();
      const unwanted = impatient.send([statement('2001-01-01')], read);
      impatient.end();
      const { transaction } = await ask(read, '2002-01-01');
      expect((await unwanted)[0].rows[0][1]).toBe(transaction);
    }));

  test('read the same moment in a further statement, after which that read is shared no more', () =>
    underLoad(async (read) => {
      const session = open();
      const order: string[] = [];
      const send = async (day: string, kind?: object) => {
        const [[, transaction]] = (await session.send([statement(day)], kind))[0].rows;
        order.push(day);
        return transaction;
      };
      const [first, further, other] = await Promise.all([
        send('2001-01-01', read),
        send('2002-01-01'),
        ask(read, '2003-01-01'),
      ]);
      session.end();
      expect([further, other.transaction, ...order]).toEqual([first, first, '2001-01-01', '2002-01-01']);

      const later = await Promise.all([ask(read, '2001-01-01'), ask(read, '2001-01-01')]);
      expect(later[0].transaction).not.toBe(later[1].transaction);
    }));
});
