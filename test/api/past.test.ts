import fc from 'fast-check';
import { loadSample } from '../../src/cli/load-sample';
import { exportData } from '../../src/transfer/export-data';
import { CATEGORY_MUTATIONS } from './model/categories';
import { Dice } from './model/dice';
import { ITEM_MUTATIONS } from './model/items';
import { OUTSIDE_WRITES } from './model/outside-writes';
import { Timeline } from './model/past';
import { PERSON_MUTATIONS } from './model/people';
import { Planner, TYPES, World } from './model/world';
import { useApi } from './support/api';

// For a longer search: PROPERTY_SEED=7 PROPERTY_RUNS=50 npx jest test/api/past
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 1);
const MOMENTS_COMPARED = 3;

const api = useApi();
const MUTATIONS: Record<string, Planner> = { ...CATEGORY_MUTATIONS, ...PERSON_MUTATIONS, ...ITEM_MUTATIONS };
const times = (count: number, ...names: string[]): string[] => Array(count).fill(names).flat();
const OPENING = [...times(3, 'createCategory', 'createItem'), ...times(5, 'createPerson')];
const DECK = [
  ...times(2, ...Object.keys(MUTATIONS), 'moveCategory', 'addCategoryParent', 'connect'),
  ...['plainDelete', 'importCategories', 'overlap', 'overlap'],
];
const ENDING = ['truncateLinks', 'addCategoryParent', 'truncatePeople', 'createPerson'];

const numbers = fc.array(fc.noBias(fc.nat(100_000)), { minLength: 16, maxLength: 16 });
const steps = fc.shuffledSubarray(DECK, { minLength: DECK.length }).map((deck) => [...OPENING, ...deck, ...ENDING]);
const STEPS = OPENING.length + DECK.length + ENDING.length;

async function takeStep(timeline: Timeline, world: World, name: string, dice: Dice) {
  if (name === 'overlap') return timeline.overlap(world);
  if (name in OUTSIDE_WRITES) await OUTSIDE_WRITES[name](api, world, dice);
  else {
    const plan = MUTATIONS[name](world, dice);
    const response = plan && (await api.attempt(name, plan.input, plan.selection));
    if (plan && !response.errors) plan.apply(response.data.result);
  }
  return timeline.note(world);
}

test(
  'after random writes, past moments read as the model was then, and reverts lead back to the start',
  async () => {
    await api.mutate('createRelationshipType', TYPES[2]);
    const choices = fc.array(numbers, { minLength: STEPS, maxLength: STEPS });
    const property = fc.asyncProperty(steps, choices, numbers, async (names, choices, last) => {
      await api.clear();
      const [world, timeline, dice] = [new World(), new Timeline(api), new Dice(last)];
      const overlapped: number[] = [];
      for (const [index, name] of names.entries()) {
        if (name === 'overlap') overlapped.push(timeline.moments.length);
        await takeStep(timeline, world, name, new Dice(choices[index]));
      }
      const { moments } = timeline;
      const chosen = Array.from({ length: MOMENTS_COMPARED - 1 }, () => dice.pick(moments));
      for (const moment of chosen) await timeline.compare(moment, dice);
      await timeline.compare(moments[overlapped[1]], dice, true);

      await timeline.revertToStart(dice);
      expect(await api.runtime().check()).toEqual([]);
      const { category_link_rows, parent_link_rows, relationship_rows } = await api.storedRows();
      expect([category_link_rows, parent_link_rows, relationship_rows]).toEqual([null, null, null]);
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
  },
  numRuns * 240_000,
);

// The reads that the model does not know.
const QUERY = `{
  categoryOutline { edges { depth node { key } } }
  orgOutline { edges { depth node { key } } }
  kinship(of: { key: "jonas" }, to: { key: "milo" }) { name up down }
  personPath(from: { key: "ada" }, to: { key: "milo" }) { person { key } label }
  connectionPath(from: { key: "sam" }, to: { key: "esme" }) { people { key } relationships { type { name } } }
  mutualConnections(of: [{ key: "sam" }, { key: "ben" }]) { totalCount nodes { key } }
  category(path: ["Books", "Fiction", "Mystery"]) { key }
  searched: people(where: { search: "a" }) { totalCount nodes { key } stats(attribute: ["born"]) { count sum max } }
  related: categories(where: { items: {}, ancestors: { key: { eq: "fiction" } } }, sort: [{ field: NAME }]) { nodes { key } }
  relationshipTypes { name }
}`;

async function exportAll(asOf?: { commit: string }) {
  let all = '';
  const write = async (text: AsyncIterable<string>) => {
    for await (const piece of text) all += piece;
  };
  for (const kind of ['people', 'connections', 'items'] as const)
    await exportData(api.databaseUrl(), kind, { format: 'json', asOf }, write);
  return all;
}

test('outlines, kinship, paths, questions and exports read the past', async () => {
  await api.clear();
  await loadSample(api.runtime());
  const { commits } = await api.data('{ commits(last: 1) { nodes { id } } }');
  const [before, exported] = [await api.data(QUERY), await exportAll()];
  expect(
    [before.kinship, before.personPath[1], before.related.nodes[0], before.searched.stats.max].every(Boolean),
  ).toBe(true);
  expect([before.connectionPath.people.length, before.mutualConnections.nodes]).toEqual([3, [{ key: 'ada' }]]);
  await api.sql(`
    update stemma_relationship_type set name = name || '!';
    delete from stemma_item; delete from stemma_category; delete from stemma_person`);
  expect(await api.data(`query @asOf(commit: "${commits.nodes[0].id}") ${QUERY}`)).toEqual(before);
  expect(await exportAll({ commit: commits.nodes[0].id })).toBe(exported);
});
