import fc from 'fast-check';
import { CATEGORY_MUTATIONS } from './model/categories';
import { comparePaging, compareQuestions, compareRecords } from './model/compare';
import { Dice } from './model/dice';
import { compareHistory } from './model/history';
import { ITEM_MUTATIONS } from './model/items';
import { compareKin } from './model/kin';
import { compareOutlines } from './model/outlines';
import { PERSON_MUTATIONS } from './model/people';
import { Kind, TYPES, World } from './model/world';
import { codeOf, useApi } from './support/api';

// For a longer search: PROPERTY_SEED=7 PROPERTY_RUNS=200 npx jest test/api/property
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 3);

const api = useApi();
const MUTATIONS = { category: CATEGORY_MUTATIONS, person: PERSON_MUTATIONS, item: ITEM_MUTATIONS };
const NAMES = Object.values(MUTATIONS).flatMap(Object.keys);
const times = (count: number, ...names: string[]): string[] => Array(count).fill(names).flat();
const OPENING = [...times(3, 'createCategory', 'createItem'), ...times(5, 'createPerson')];
// Every mutation, and more of those that link, so that the graphs grow tangled before they are taken apart.
const DECK = [
  ...times(2, ...NAMES, 'createCategory', 'createPerson', 'createItem', 'moveCategory', 'moveChild'),
  ...times(6, 'addCategoryParent', 'addParents', 'connect'),
];

const numbers = fc.array(fc.noBias(fc.nat(100_000)), { minLength: 16, maxLength: 16 });
const shuffled = fc.shuffledSubarray(DECK, { minLength: DECK.length }).map((deck) => [...OPENING, ...deck]);
const STEPS = OPENING.length + DECK.length;
const choices = fc.array(numbers, { minLength: STEPS, maxLength: STEPS });
const succeeded = new Set<string>();

async function takeStep(world: World, name: string, dice: Dice) {
  const kind = Object.keys(MUTATIONS).find((kind) => name in MUTATIONS[kind]) as Kind;
  const plan = MUTATIONS[kind][name](world, dice);
  if (!plan) return;
  const response = await api.attempt(name, plan.input, plan.selection);
  const errors = Object.keys(plan.errors ?? {}).filter((code) => plan.errors![code]);
  try {
    expect(errors.length ? errors : ['OK']).toContain(codeOf(response));
    if (!response.errors) {
      plan.apply(response.data.result);
      succeeded.add(name);
    }
    await Promise.all([
      compareRecords(api, world, kind, dice),
      kind !== 'item' && compareQuestions(api, world, kind, dice),
      // An outline takes several requests, so a third of the steps get one.
      kind !== 'item' && dice.below(3) === 0 && compareOutlines(api, world, kind, dice),
      kind === 'person' && compareKin(api, world, dice),
    ]);
  } catch (error) {
    throw new Error(`After ${name} ${JSON.stringify(plan.input)}: ${(error as Error).message}`, { cause: error });
  }
}

test(
  'after random mutations, every read agrees with a plain in-memory graph',
  async () => {
    await api.mutate('createRelationshipType', TYPES[2]);
    const property = fc.asyncProperty(shuffled, choices, numbers, async (names, choices, last) => {
      await api.clear();
      const world = new World();
      for (const [index, name] of names.entries()) await takeStep(world, name, new Dice(choices[index]));
      await comparePaging(api, world, new Dice(last));
      await compareHistory(api, world);
      expect(await api.runtime().check()).toEqual([]);
    });
    // A failure names the step that went wrong; shrinking against a database would take minutes.
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
    expect([...succeeded].sort()).toEqual(NAMES.toSorted());
  },
  numRuns * 60_000,
);
