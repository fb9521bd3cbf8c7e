import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { importFile } from '../../src/transfer/import-file';
import { Dice } from '../api/model/dice';
import { apiOf, range, ref } from '../api/support/api';
import { startTestServer, type TestServer } from '../support/server';
import * as h from './helpers';

// For a longer search: PROPERTY_SEED=7 PROPERTY_RUNS=50 npx jest test/server/cache-property
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 1);

let cached: TestServer;
let uncached: TestServer;
const api = apiOf(() => uncached);
const folder = mkdtempSync(join(tmpdir(), 'stemma-'));
beforeAll(async () => {
  cached = await startTestServer();
  uncached = await startTestServer({ cacheMb: 0 }, { databaseUrl: cached.databaseUrl });
});
afterAll(async () => {
  rmSync(folder, { recursive: true });
  await uncached.stop();
  await cached.stop();
});

const SIZE = 12;
// Two more keys than records, so that some look-ups find nothing until a write makes that record.
const keyIn = (prefix: string, dice: Dice) => `${prefix}${dice.below(SIZE + 2)}`;
const word = (dice: Dice) => dice.pick(['oak', 'fir', 'yew', 'elm', 'ash']);
const NODES = 'nodes { key name }';

/** In the texts below, $c, $p and $i stand for a random category, person and item, and $w for a word. */
function fill(text: string, dice: Dice) {
  return text.replace(/\$([cpiw])\b/g, (_, kind) => (kind === 'w' ? word(dice) : keyIn(kind, dice)));
}

const ofCategory = (selection: string) => `category(key: "$c") { ${selection} }`;
const ofPerson = (selection: string) => `person(key: "$p") { ${selection} }`;
const QUERIES = [
  ...[
    'name version updatedAt attributes',
    'parent { name parent { key } }',
    `parents { totalCount ${NODES} }`,
    `children { nodes { name children { ${NODES} } } }`,
    `children(first: 1) { totalCount pageInfo { hasNextPage } edges { cursor node { name } } }`,
    `children(last: 1) { ${NODES} }`,
    `children(sort: { field: NAME }, first: 1) { ${NODES} }`,
    `children(where: { items: { name: { eq: "$w" } } }) { totalCount }`,
    `children { nodes { ancestors { ${NODES} } } }`,
    `ancestors(first: 1) { totalCount ${NODES} }`,
    'ancestors { totalCount }',
    'path { name }',
    `descendants(first: 2) { totalCount edges { distance node { name } } }`,
    'descendants { totalCount }',
    'descendants(through: { not: { name: { eq: "$w" } } }) { totalCount }',
    'descendants { stats(attribute: ["size"]) { sum } }',
    `siblings { ${NODES} }`,
    'depth cascadeCount isAncestorOf(category: { key: "$c" })',
    'outline { edges { depth node { name } } }',
    `items(deep: true) { totalCount ${NODES} }`,
    'history { totalCount }',
  ].map(ofCategory),
  ...[
    'name manager { name }',
    `reports { ${NODES} } allManagers { ${NODES} }`,
    'allReports { totalCount }',
    `children(kinds: [BIRTH]) { ${NODES} } ancestors(kinds: [BIRTH]) { ${NODES} }`,
    'parents { edges { kind node { name } } }',
    'descendants(kinds: [BIRTH]) { totalCount }',
    'connections { edges { label node { name } relationship { attributes } } }',
    `connections(types: ["FRIEND"]) { nodes { key connections(types: ["FRIEND"]) { ${NODES} } } }`,
    'relations { totalCount }',
  ].map(ofPerson),
  `item(key: "$i") { previous { name } next { name } series { ${NODES} } categories { ${NODES} } }`,
  `rootCategories { totalCount ${NODES} }`,
  `categories(last: 2) { totalCount ${NODES} }`,
  `categories(where: { search: "$w" }) { ${NODES} }`,
  'category(path: ["$w"]) { key }',
  'commonCategoryAncestors(of: [{ key: "$c" }, { key: "$c" }]) { key }',
  'orgOutline { edges { depth node { key } } }',
  'kinship(of: { key: "$p" }, to: { key: "$p" }) { name }',
  'connectionPath(from: { key: "$p" }, to: { key: "$p" }) { people { name } }',
  'relationshipTypes { name description }',
  'commits { totalCount }',
];

const idOf = (table: string, key: string) => `(select id from stemma_${table} where key = '${key}')`;
const [CATEGORY, PERSON, ITEM] = [idOf('category', '$c'), idOf('person', '$p'), idOf('item', '$i')];
const STATEMENTS = [
  `update stemma_category set name = '$w' where key = '$c'`,
  `update stemma_category set attributes = '{"size": 3}' where key = '$c'`,
  `update stemma_category set version = version + 5 where name = '$w'`,
  `update stemma_category set key = '$c' where key = '$c'`,
  `insert into stemma_category (key, name) values ('$c', '$w')`,
  `update stemma_category_link set parent_id = ${CATEGORY} where child_id = ${CATEGORY}`,
  `update stemma_category_link set position = position - 7.5 where child_id = ${CATEGORY}`,
  `delete from stemma_category_link where child_id = ${CATEGORY}`,
  `update stemma_person set manager_id = ${PERSON} where key = '$p'`,
  `update stemma_person set name = '$w' where key = '$p'`,
  `update stemma_parent_link set kind = 'STEP' where child_id = ${PERSON}`,
  `delete from stemma_person where key = '$p'`,
  `update stemma_item set name = '$w' where key = '$i'`,
  `insert into stemma_item_category (item_id, category_id) values (${ITEM}, ${CATEGORY})`,
  `update stemma_relationship_type set description = '$w'`,
  'truncate stemma_relationship',
];
const MUTATIONS: [string, object][] = [
  ['createCategory', { key: '$c', name: '$w', parent: ref('$c') }],
  ['moveCategory', { category: ref('$c'), to: ref('$c') }],
  ['moveCategory', { category: ref('$c'), to: ref('$c') }],
  ['moveCategory', { category: ref('$c'), to: null }],
  ['addCategoryParent', { category: ref('$c'), parent: ref('$c') }],
  ['deleteCategory', { category: ref('$c'), strategy: 'PROMOTE' }],
  ['setManager', { person: ref('$p'), manager: ref('$p') }],
  ['addParents', { person: ref('$p'), parents: [ref('$p')] }],
  ['connect', { from: ref('$p'), to: ref('$p'), type: 'FRIEND' }],
  ['moveItem', { item: ref('$i'), previous: ref('$i') }],
  ['categorizeItem', { item: ref('$i'), add: [ref('$c')] }],
];

/** A write that the guards refuse is one more kind of write. Any other failure is a mistake in this test. */
const refused = (error: any) => expect(error.code).toMatch(/^(23|P0|ST)/);

async function importCategories(text: string) {
  const file = join(folder, 'tree.csv');
  writeFileSync(file, `id,name,parent_id\n${text}\n`);
  await importFile((work) => work(cached.databaseUrl), 'categories', file, {});
}

const WRITES: ((dice: Dice) => Promise<unknown>)[] = [
  ...STATEMENTS.map((text) => (dice: Dice) => api.sql(fill(text, dice)).catch(refused)),
  ...STATEMENTS.slice(0, 2).map((text) => (dice: Dice) => api.withoutGuards(fill(text, dice))),
  ...MUTATIONS.map(([name, input]) => async (dice: Dice) => {
    const response = await api.attempt(name, JSON.parse(fill(JSON.stringify(input), dice)));
    expect(response).toHaveProperty('data');
  }),
  (dice) => importCategories(fill('new,$w,\n$c,$w,new', dice)).catch((error) => expect(error.message).toMatch(/loop/)),
  async () => {
    const { commits } = await api.data('{ commits(last: 1) { nodes { id } } }');
    expect(await api.attempt('revert', { commit: commits.nodes[0].id })).toHaveProperty('data');
  },
];

async function plant(dice: Dice) {
  await api.clear();
  const earlier = (prefix: string, index: number) =>
    index > 1 ? `${prefix}${index - 1 - dice.below(Math.min(index, 3))}` : '';
  await importCategories(
    range(SIZE)
      .map((index) => `c${index},${word(dice)},${earlier('c', index)}`)
      .join('\n'),
  );
  for (const index of range(SIZE)) {
    const above = (prefix: string) => (index > 1 ? ref(earlier(prefix, index)) : undefined);
    const name = word(dice);
    await api.mutate('createPerson', {
      key: `p${index}`,
      name,
      manager: above('p'),
      parents: index > 1 ? [above('p')] : [],
    });
    await api.mutate('createItem', {
      key: `i${index}`,
      name,
      previous: above('i'),
      categories: [ref(`c${dice.below(SIZE)}`)],
    });
  }
}

test(
  'between random writes of every kind, a cached server answers as an uncached one does',
  async () => {
    const numbers = fc.array(fc.noBias(fc.nat(1_000_000)), { minLength: 500, maxLength: 500 });
    const deck = fc.shuffledSubarray(WRITES, { minLength: WRITES.length });
    let asked = 0;
    const property = fc.asyncProperty(deck, numbers, async (writes, choices) => {
      const dice = new Dice(choices);
      await plant(dice);
      const queries = QUERIES.map((text) => `{ ${fill(text, dice)} }`);
      for (const write of writes) {
        await write(dice);
        const answers = (server: TestServer) =>
          Promise.all(queries.map(async (query) => ({ query, ...(await server.request(query)) })));
        const [actual, expected] = await Promise.all([answers(cached), answers(uncached)]);
        expect(actual).toEqual(expected);
        expect(expected.filter((answer) => !('data' in answer))).toEqual([]);
        asked += queries.length;
      }
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
    // Nearly every round follows a commit, so these responses outlived one.
    expect(await h.metric(cached, 'stemma_cache_requests_total{result="hit"}')).toBeGreaterThan(asked / 2);
  },
  numRuns * 120_000,
);
