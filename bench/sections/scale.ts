import { type Catalog, catalogOf, descendantCount } from '../data/catalog.ts';
import { copyOf } from '../data/data-set.ts';
import type { Cluster } from '../harness/cluster.ts';
import { ask, load, type Operation, rotate } from '../harness/load.ts';
import { options, sized } from '../harness/options.ts';
import { atMost, count, decimal, memory, printTable, progress } from '../harness/report.ts';
import { takeTurns } from '../harness/rounds.ts';
import { CACHE_OFF, type Server, startStemma } from '../harness/servers.ts';
import { MOVE } from './queries.ts';

interface Side {
  server: Server;
  operations: Operation[];
}

const MOST_RATIO = 1.5;
const TURNS = 10;

const firstPage = (field: string, key: string): Operation[] => [
  {
    query: `query ($key: String!) { category(key: $key) { ${field}(first: 100) { nodes { key name } } } }`,
    variables: { key },
  },
];
const toAndFro = (key: string): Operation[] =>
  ['left', 'right'].map((to) => ({ query: MOVE.stemma, variables: { key, to } }));
const leafMoves = ({ treeSize }: Catalog): Operation[] => toAndFro(`n${treeSize - 1}`);

/** A record of the tree with 110 descendants, however large the tree is. */
function withTwoLevelsBelow(catalog: Catalog): number {
  let record = 0;
  while (descendantCount(catalog, record) > 110) record = 10 * record + 10;
  return record;
}

const OPERATIONS: Record<string, (catalog: Catalog) => Operation[]> = {
  'a page of children': () => firstPage('children', 'wide'),
  'a filter by ancestor, with totalCount': (catalog) => [
    {
      query: `query ($key: String!) {
        categories(first: 100, where: { ancestors: { key: { eq: $key } } }) { totalCount nodes { key name } }
      }`,
      variables: { key: `n${withTwoLevelsBelow(catalog)}` },
    },
  ],
  'a move': leafMoves,
  'an insert between siblings': ({ width }) =>
    Array.from({ length: 1000 }, (_, index) => ({
      query: `mutation ($after: String!) {
        createCategory(input: { name: "New", parent: { key: "wide" }, position: { after: { key: $after } } }) { category { id } }
      }`,
      variables: { after: `w${1 + ((index * 7919) % (width - 1))}` },
    })),
  'adding an item': () => [
    { query: 'mutation { createItem(input: { name: "New", categories: [{ key: "wide" }] }) { item { id } } }' },
  ],
};

/** One request at a time, in many short turns, so that the ratio is that of the work and not of the moment. */
async function costRow(title: string, sides: [Side, Side]): Promise<string[]> {
  const turns = sides.map(({ server, operations }) => {
    const requests = rotate(operations);
    return () => load(server.port, requests, { seconds: options.seconds / TURNS, connections: 1 });
  });
  await takeTurns(turns, TURNS / 2);
  const [base, other] = await takeTurns(turns, TURNS);
  return [title, decimal(base.p50), decimal(other.p50), atMost(title, other.p50 / base.p50, MOST_RATIO)];
}

export async function measureScale(cluster: Cluster): Promise<void> {
  const [small, large] = [catalogOf(sized(100_000)), catalogOf(sized(1_000_000))];
  const databases = [await copyOf(cluster, small), await copyOf(cluster, large)];
  const [onSmall, server] = await Promise.all(databases.map((database) => startStemma(database, CACHE_OFF)));
  progress('scale');

  let twig = 0;
  while (descendantCount(large, 10 * twig + 1) >= 100) twig = 10 * twig + 1;
  const below = (n: number): string => count(descendantCount(large, n));
  const { category } = await ask(server.port, { query: '{ category(key: "n1") { descendants { totalCount } } }' });
  if (category.descendants.totalCount !== descendantCount(large, 1)) throw new Error('The tree is not as planned');
  const shapes = [
    await costRow(`a first page of descendants: among ${below(twig)}, among the root's ${below(0)}`, [
      { server, operations: firstPage('descendants', `n${twig}`) },
      { server, operations: firstPage('descendants', 'n0') },
    ]),
    await costRow(`a move: of a leaf, of ${below(1)} descendants`, [
      { server, operations: leafMoves(large) },
      { server, operations: toAndFro('n1') },
    ]),
  ];

  const sizes: string[][] = [];
  for (const [title, operationsFor] of Object.entries(OPERATIONS)) {
    sizes.push(
      await costRow(title, [
        { server: onSmall, operations: operationsFor(small) },
        { server, operations: operationsFor(large) },
      ]),
    );
  }
  sizes.push([
    'peak MB',
    memory('scale, small', await onSmall.stop()),
    memory('scale, large', await server.stop()),
    '',
  ]);

  const header = [small, large].map(({ records }) => `${count(records)} records`);
  printTable('Median ms by the size of the database', ['Operation', ...header, 'Ratio'], sizes);
  printTable(`Median ms by the size of the subtree, at ${header[1]}`, ['Operation', 'Small', 'Large', 'Ratio'], shapes);
}
