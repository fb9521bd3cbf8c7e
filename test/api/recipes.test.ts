import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSample } from '../../src/cli/load-sample';
import { useApi } from './support/api';

const page = readFileSync(join(__dirname, '../../docs/recipes.md'), 'utf8');
const recipes = page
  .split(/^## /m)
  .slice(1)
  .map((section) => ({
    title: section.split('\n')[0],
    blocks: [...section.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code })),
  }));

describe.each(['on an empty database', 'beside the sample data'])('the recipes, in order, %s', (where) => {
  const api = useApi();
  if (where.includes('sample')) beforeAll(() => loadSample(api.runtime()));

  test.each(recipes)('$title', async ({ blocks }) => {
    expect(blocks.map((block) => block.language).join(' ')).toMatch(/^(graphql (json )?)*graphql json$/);
    let data;
    for (const { language, code } of blocks) {
      if (language === 'json')
        expect(data).toEqual(JSON.parse(code, (_, value) => (value === '…' ? expect.any(String) : value)));
      // A recipe that takes `$id` tells the reader to pass the one from the response before.
      else data = await api.data(code, { id: /"id":"([^"]+)"/.exec(JSON.stringify(data))?.[1] });
    }
  });
});
