import { Client } from 'pg';
import { startTestServer } from '../support/server';
import { waitFor } from '../support/wait-for';

let server;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server?.stop());

test.each([
  ['plain', '', false],
  ['keyed', '', true],
  ['atomic', '@atomic', false],
])(
  '15 %s writers behind a lock of plain SQL stall no other write, and all succeed after it',
  async (name, mode, keyed) => {
    const holder = new Client(server.databaseUrl);
    await holder.connect();
    try {
      await holder.query(`begin; insert into stemma_category (name) values ('holder')`);
      const headers = (key: string) => (keyed ? { 'idempotency-key': `${name}-${key}` } : {});
      const queueFor = jest.spyOn(server.runtime.database.lockQueues, 'enterUnlessStalled');
      queueFor.mockClear();
      let done = 0;
      const waiters = Array.from({ length: 15 }, (_, index) =>
        server
          .request(
            `mutation ${mode} { createCategory(input: { name: "${name}" }) { __typename } }`,
            {},
            headers(`${index}`),
          )
          .finally(() => done++),
      );
      // The pool has 10 connections, so all of them get as far as the lock only if waiters give theirs back.
      await waitFor(() => queueFor.mock.calls.length >= 15, 20_000);
      await server.data('mutation { createPerson(input: { name: "Ann" }) { person { id } } }', {}, headers('person'));
      expect(done).toBe(0);
      await holder.query('commit');
      expect((await Promise.all(waiters)).flatMap(({ errors }) => errors ?? [])).toEqual([]);
      expect(await server.sql('select from stemma_category where name = $1', [name])).toHaveLength(15);
    } finally {
      await holder.end();
    }
  },
);
