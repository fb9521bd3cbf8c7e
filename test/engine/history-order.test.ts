import fc from 'fast-check';
import { Client } from 'pg';
import { range, useApi } from '../api/support/api';
import { PAGE_INFO, pageBackwards, pageForwards } from '../api/support/paging';

const api = useApi();
const WRITERS = 5;

test("a record's history pages in commit order, however its transactions overlapped", async () => {
  const clients = range(WRITERS).map(() => new Client(api.databaseUrl()));
  await Promise.all(clients.map((client) => client.connect()));
  // Each turn, one writer adds items to the category, and may commit.
  const turn = fc.record({ writer: fc.nat(WRITERS - 1), items: fc.nat(2), commit: fc.boolean() });
  const property = fc.asyncProperty(fc.array(turn, { minLength: 25, maxLength: 40 }), async (turns) => {
    await api.clear();
    const { id } = (await api.mutate('createCategory', { name: 'Busy' }, 'category { id }')).category;
    for (const client of clients) await client.query('begin');
    for (const { writer, items, commit } of turns) {
      await clients[writer]
        .query(`with made as (insert into stemma_item (name) select 'x' from generate_series(1, ${items}) returning id)
        insert into stemma_item_category (item_id, category_id) select made.id, c.id from made, stemma_category c`);
      if (commit) await clients[writer].query('commit and chain');
    }
    for (const client of clients) await client.query('commit');

    const { nodes } = (await api.data('{ changes(first: 1000) { nodes { cursor nodeId relatedIds } } }')).changes;
    const expected = nodes
      .filter((change) => [change.nodeId, ...change.relatedIds].includes(id))
      .map((change) => change.cursor);
    const read = async (args: string) =>
      (await api.data(`{ changes(node: "${id}", ${args}) { nodes { cursor } ${PAGE_INFO} } }`)).changes;
    for (const pageThrough of [pageForwards, pageBackwards]) {
      expect((await pageThrough(read, 2)).flatMap((page) => page.nodes.map((change) => change.cursor))).toEqual(
        expected,
      );
    }
  });
  try {
    await fc.assert(property, { seed: 1, numRuns: 5 });
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
});
