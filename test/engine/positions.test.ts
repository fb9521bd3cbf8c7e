import fc from 'fast-check';
import { between, digitsOf } from '../../src/shapes/hierarchy/writes/decimals';
import { codeOf, keysOf, range, ref, useApi } from '../api/support/api';

const api = useApi();

test('PostgreSQL sorts each new position between its neighbours', async () => {
  for (const places of fc.sample(fc.array(fc.nat(6), { minLength: 60, maxLength: 60 }), { seed: 1, numRuns: 20 })) {
    const positions: string[] = [];
    for (const place of places) {
      const index = Math.min(place, positions.length);
      positions.splice(index, 0, between(positions[index - 1] ?? null, positions[index] ?? null));
    }
    const sorted = await api.sql('select distinct p from unnest($1::numeric[]) p order by p', [positions]);
    expect(sorted.map(({ p }) => p)).toEqual(positions);
  }
});

test('10,000 inserts at one spot keep positions short', () => {
  let [afterFirst, beforeLast] = ['2', '1'];
  for (const _ of range(10_000)) [afterFirst, beforeLast] = [between('1', afterFirst), between(beforeLast, '2')];
  expect(Math.max(digitsOf(afterFirst), digitsOf(beforeLast))).toBeLessThan(40);
});

test('3,000 inserts into the middle add a digit for every three', () => {
  let [low, high] = ['1', '2'];
  for (const round of range(3000)) {
    if (round % 2) low = between(low, high);
    else high = between(low, high);
  }
  expect(digitsOf(low)).toBeLessThan(1100);
});

test('inserts into the middle move no sibling, so an open cursor misses none', async () => {
  await api.createTree({ list: { first: {}, last: {} } });
  const insert = (index: number) =>
    api.mutate('createCategory', {
      key: `n${index}`,
      name: 'n',
      parent: ref('list'),
      position: { index: 1 + (index >> 1) },
    });
  for (const index of range(20)) await insert(index);
  const { children } = await api.category('list', 'children(first: 11) { nodes { key } pageInfo { endCursor } }');
  for (const index of range(220)) await insert(20 + index);

  const all = await api.category('list', 'children(first: 1000) { nodes { key } }');
  const rest = await api.category(
    'list',
    `children(first: 1000, after: "${children.pageInfo.endCursor}") { nodes { key } }`,
  );
  const lastSeen = keysOf(all.children).indexOf(keysOf(children).at(-1)!);
  expect(keysOf(rest.children)).toEqual(keysOf(all.children).slice(lastSeen + 1));
  expect(await api.sql(`select from stemma_change where action = 'MOVED'`)).toEqual([]);
});

test('a gap takes long positions, and refuses once an index could not hold them', async () => {
  await api.createTree({ top: { a: {}, b: {}, c: {}, d: {} } });
  const crowd = (digits: number) =>
    api.sql(
      `update stemma_category_link l set position = ('1.5' || repeat('7', ${digits - 2}) || case c.key when 'b' then 1 else 2 end)::numeric
       from stemma_category c where c.id = l.child_id and c.key in ('b', 'c')`,
    );
  const input = { key: 'new', name: 'new', parent: ref('top'), position: { after: ref('b') } };
  await crowd(4000);
  expect(codeOf(await api.attempt('createCategory', input))).toBe('LIMIT_EXCEEDED');
  await crowd(3999);
  await api.mutate('createCategory', input);
  expect(await api.childKeys('top')).toEqual(['a', 'b', 'new', 'c', 'd']);
});
