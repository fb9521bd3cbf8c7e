import { distancesFrom } from '../support/walks';
import { Dice } from './dice';
import { byAge, down, Kind, managers, Thing, up, World } from './world';

/** A random argument, and what it means in plain JavaScript. */
export interface Test {
  input: object;
  passes(thing: Thing): boolean;
}
export interface Order {
  input: object[];
  compare(a: Thing, b: Thing): number;
}

const collator = new Intl.Collator('und', { numeric: true });
const compareText = (a: string, b: string) => collator.compare(a.toLowerCase(), b.toLowerCase());
const all = (step: typeof up) => (thing: Thing) => [...distancesFrom(thing, step).keys()];
export const numberAt = (thing: Thing): number | undefined => {
  const { a } = thing.attributes as { a?: unknown };
  return typeof a === 'number' ? a : undefined;
};

function relationsOf(kind: Kind, world: World): Record<string, [Kind, (thing: Thing) => Thing[]]> {
  if (kind === 'item') return { categories: ['category', (item) => item.categories] };
  const family = {
    parents: [kind, up],
    children: [kind, down],
    ancestors: [kind, all(up)],
    descendants: [kind, all(down)],
  };
  if (kind === 'category')
    return {
      ...family,
      items: ['item', (category) => world.item.filter((item) => item.categories.includes(category))],
    } as never;
  const reports = (manager: Thing) => world.person.filter((person) => person.manager === manager);
  const connections = (person: Thing) =>
    world.relationships.flatMap(({ from, to }) => (from === person ? to : to === person ? from : []));
  const others = { manager: managers, reports, allManagers: all(managers), allReports: all(reports), connections };
  return {
    ...family,
    ...Object.fromEntries(Object.entries(others).map(([name, step]) => [name, [kind, step]])),
  } as never;
}

function ownTest(kind: Kind, world: World, dice: Dice): Test {
  const one = dice.pick(world[kind]) ?? new Thing('none', { name: 'none' });
  const key = one.key ?? 'none';
  return dice.pick<Test>([
    { input: {}, passes: () => true },
    { input: { id: { eq: one.id } }, passes: (thing) => thing.id === one.id },
    { input: { key: { in: [key, 'other'] } }, passes: (thing) => thing.key === key },
    { input: { key: { isNull: true } }, passes: (thing) => thing.key === null },
    { input: { key: { startsWith: key[0].toUpperCase() } }, passes: (thing) => thing.key?.[0] === key[0] },
    { input: { name: { eq: one.name } }, passes: (thing) => thing.name === one.name },
    { input: { name: { contains: 'ASH' } }, passes: (thing) => /ash/i.test(thing.name) },
    { input: { attribute: { path: ['a'], gte: 1, lt: 2 } }, passes: (thing) => numberAt(thing) === 1 },
    { input: { attribute: { path: ['a'], isNull: true } }, passes: (thing) => (thing.attributes as any).a == null },
  ]);
}

export function randomWhere(kind: Kind, world: World, dice: Dice, depth = 2): Test {
  const inner = (of = kind) => randomWhere(of, world, dice, depth - 1);
  const form = depth === 0 ? 'own' : dice.pick(['own', 'relation', 'relation', 'relation', 'not', 'and', 'or']);
  if (form === 'own') return ownTest(kind, world, dice);
  if (form === 'relation') {
    const [name, [target, related]] = dice.pick(Object.entries(relationsOf(kind, world)));
    const test = inner(target);
    return { input: { [name]: test.input }, passes: (thing) => related(thing).some(test.passes) };
  }
  const [a, b] = [inner(), inner()];
  if (form === 'not') return { input: { not: a.input }, passes: (thing) => !a.passes(thing) };
  const passes = (thing: Thing) =>
    form === 'and' ? a.passes(thing) && b.passes(thing) : a.passes(thing) || b.passes(thing);
  return { input: { [form]: [a.input, b.input] }, passes };
}

const SORTS: { input: object; value(thing: Thing): any; compare(a: any, b: any): number }[] = [
  { input: { field: 'NAME' }, value: (thing) => thing.name, compare: compareText },
  { input: { field: 'KEY' }, value: (thing) => thing.key, compare: compareText },
  { input: { attribute: ['a'] }, value: numberAt, compare: (a, b) => a - b },
];

export function randomSort(dice: Dice): Order {
  const entries = [dice.pick(SORTS), ...dice.some(SORTS, 1)].map((sort) => ({ ...sort, sign: dice.pick([1, -1]) }));
  return {
    input: entries.map(({ input, sign }) => ({ ...input, descending: sign < 0 })),
    compare(a, b) {
      for (const { value, compare, sign } of entries) {
        const [x, y] = [value(a), value(b)];
        const order = x == null || y == null ? Number(x == null) - Number(y == null) : sign * compare(x, y);
        if (order !== 0) return order;
      }
      return entries[0].sign * byAge(a, b);
    },
  };
}

export function statsOf(things: Thing[]) {
  const numbers = things.flatMap((thing) => numberAt(thing) ?? []);
  const sum = numbers.reduce((total, number) => total + number, 0);
  const some = numbers.length > 0;
  return {
    count: numbers.length,
    sum,
    min: some ? Math.min(...numbers) : null,
    max: some ? Math.max(...numbers) : null,
  };
}
