import fc from 'fast-check';
import { between, digitsOf } from '../../src/hierarchy/writes/decimals';
import { range, ref, useApi } from '../api/support/api';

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

test('a gap that has run out of digits is spread out, in the same order', async () => {
  await api.createTree({ top: { a: {}, b: {}, c: {}, d: {} } });
  const crowded = (last: number) => `1.${'0'.repeat(299)}${last}`;
  await api.sql(
    `update stemma_category_link set position = case position when 2 then ${crowded(1)} else ${crowded(2)} end where position in (2, 3)`,
  );
  await api.mutate('createCategory', { key: 'new', name: 'new', parent: ref('top'), position: { after: ref('b') } });
  expect(await api.childKeys('top')).toEqual(['a', 'b', 'new', 'c', 'd']);
  expect((await api.sql('select max(scale(position)) from stemma_category_link'))[0].max).toBeLessThan(10);
});
