import fc from 'fast-check';
import { PipelinedClient } from '../../src/database/pipelined-client';
import { ref, useApi } from '../api/support/api';

const api = useApi();
const KEYS = ['a', 'b', 'c', 'd', 'e', 'missing'];

async function reset() {
  await api.clear();
  await api.createTree({ a: { b: { c: {} }, d: {} }, e: {} });
  await api.mutate('addCategoryParent', { category: ref('c'), parent: ref('e') });
}

test('the lock, the move, its payload and the commit go in one round trip', async () => {
  await reset();
  const send = jest.spyOn(PipelinedClient.prototype, 'send');
  const { data, extensions } = await api.attempt(
    'moveCategory',
    { category: ref('b'), to: ref('e') },
    'oldParent { key }',
  );
  const trips = send.mock.calls.map(([statements]) => statements.map(({ text }) => text).join(';'));
  send.mockRestore();
  expect(trips.filter((text) => /stemma_(lock|category)/.test(text))).toEqual([
    expect.stringMatching(/statement_timeout.*stemma_lock.*update.*commit$/s),
  ]);
  expect(data.result.oldParent.key).toBe('a');
  expect(extensions.commits).toEqual([(await api.data('{ commits(last: 1) { nodes { id } } }')).commits.nodes[0].id]);
});

// A move with a position goes step by step, and an index past the end puts it last all the same.
test('it answers, fails and stores as a move that goes step by step does', async () => {
  const key = fc.constantFrom(...KEYS).map(ref);
  const input = fc.record({ category: key, to: key, from: key }, { requiredKeys: ['category', 'to'] });
  const moves = [{ category: ref('c'), to: ref('e') }, ...fc.sample(input, { seed: 3, numRuns: 60 })];
  const outcomes = async (directive: string, position?: object) => {
    await reset();
    const all: any[] = [];
    for (const move of moves) {
      const { data, errors } = await api.request(
        `mutation ($move: MoveCategoryInput!) ${directive} {
          moveCategory(input: $move) { category { key } oldParent { key } newParent { key } } }`,
        { move: { ...move, position } },
      );
      const [links] = await api.sql(`
        select string_agg(concat_ws(' ', p.key, c.key, position), ',' order by c.key, rank) from stemma_category_link
        join stemma_category c on c.id = child_id left join stemma_category p on p.id = parent_id`);
      const { code, committed } = errors?.[0].extensions ?? {};
      // Where a loop's message starts depends on the ids.
      all.push({ data, code, committed, message: code === 'CYCLE' || errors?.[0].message, links });
    }
    return all;
  };
  const atOnce = await outcomes('');
  expect(atOnce).toEqual(await outcomes('', { index: 99 }));
  expect(atOnce).toEqual(await outcomes('@atomic'));
  expect(new Set(atOnce.map(({ code }) => code))).toEqual(new Set([undefined, 'CYCLE', 'NOT_FOUND', 'ALREADY_LINKED']));
});
