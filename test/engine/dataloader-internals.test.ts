import DataLoader from 'dataloader';
import { cacheOf } from '../../src/core/internals/dataloader';

test('a DataLoader answers from bare values in its cache, and fetches only what is missing', async () => {
  const fetch = jest.fn(async (keys: readonly string[]) => keys.map((key) => `fetched ${key}`));
  const page = { nodes: [] };
  const loader = new DataLoader<string, unknown>(fetch, {
    cacheMap: cacheOf(['a', 'b', null, 'c'], [page, null, 1, 0]),
  });

  const loads = ['a', 'b', 'c', 'd'].map((key) => loader.load(key));

  expect(loads[0]).toBeInstanceOf(Promise);
  expect(await Promise.all(loads)).toEqual([page, null, 0, 'fetched d']);
  expect(fetch.mock.calls).toEqual([[['d']]]);
});
