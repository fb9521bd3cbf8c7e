import { parse } from 'graphql';
import { codeOf, useApi } from '../api/support/api';
import { takeBackup } from '../support/restore-under-server';

const api = useApi();
const newest = async () => (await api.data('{ changes(last: 1) { nodes { cursor } } }')).changes.nodes[0].cursor;
const readAfter = (cursor: string) => api.request(`{ changes(after: "${cursor}") { nodes { after } } }`);

function follow(cursor?: string): Promise<any> {
  const document = parse(`subscription { changed${cursor ? `(after: "${cursor}")` : ''} { after } }`);
  return api.runtime().subscribe({ schema: api.runtime().schema, document });
}
/** The key in a subscription's next event, or the code that it ends with. */
const nextOf = async (events) =>
  events.errors
    ? codeOf(events)
    : events.next().then(
        ({ value }) => value.data.changed.after.key,
        (error) => error.extensions?.code ?? error,
      );

test('after pruning, a reader who has missed something is told, and one who has not goes on', async () => {
  await api.createPeople('first');
  const early = await newest();
  const behind = await follow(early);
  await api.createPeople('second');
  const late = await newest();
  const upToDate = await follow();
  expect(await api.runtime().pruneHistory(new Date('2999-01-01'))).toBe(2);
  await api.createPeople('third');

  expect(codeOf(await readAfter(early))).toBe('HISTORY_GONE');
  const ofRecord = `{ person(key: "first") { history(after: "${early}") { totalCount } } }`;
  expect(codeOf(await api.request(ofRecord))).toBe('HISTORY_GONE');
  expect([await nextOf(behind), await nextOf(await follow(early))]).toEqual(['HISTORY_GONE', 'HISTORY_GONE']);
  expect((await readAfter(late)).data.changes.nodes).toMatchObject([{ after: { key: 'third' } }]);
  expect([await nextOf(upToDate), await nextOf(await follow(late))]).toEqual(['third', 'third']);
});

test('after a restore under the running server, a reader from the lost history is told, also once it has been overtaken', async () => {
  await api.createPeople('saved');
  const saved = await newest();
  const restore = await takeBackup(api.databaseUrl());
  await api.createPeople('lost');
  const lost = await newest();
  const [waiting, slow] = [nextOf(await follow()), await follow()];
  await restore();
  expect(await waiting).toBe('HISTORY_GONE');
  expect(codeOf(await readAfter(lost))).toBe('HISTORY_GONE');

  await api.createPeople('new', 'newer', 'newest');
  expect(codeOf(await readAfter(lost))).toBe('HISTORY_GONE');
  expect([await nextOf(slow), await nextOf(await follow(lost))]).toEqual(['HISTORY_GONE', 'HISTORY_GONE']);
  expect(await nextOf(await follow(saved))).toBe('new');
});
