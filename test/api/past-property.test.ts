import fc from 'fast-check';
import { CATEGORY_MUTATIONS } from './model/categories';
import { Dice } from './model/dice';
import { ITEM_MUTATIONS } from './model/items';
import { OUTSIDE_WRITES } from './model/outside-writes';
import { Timeline } from './model/past';
import { PERSON_MUTATIONS } from './model/people';
import { Planner, TYPES, World } from './model/world';
import { useApi } from './support/api';

// For a longer search: PROPERTY_SEED=7 PROPERTY_RUNS=50 npx jest test/api/past-property
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 1);
const MOMENTS_COMPARED = 4;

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
