import { isDeepStrictEqual } from 'node:util';
import { Dice } from './dice';
import { Kind, Planner, refTo, Thing } from './world';

const NAMES = ['ash', 'Ash', 'birch', 'Cedar', 'ashen', 'elm'];
const KEYS = Array.from({ length: 40 }, (_, index) => `k${index}`);
export const ATTRIBUTES = [{ a: 1 }, { a: 2 }, { a: 1, b: { c: 1 } }, { b: { d: 1 } }];
export const PATCHES = [...ATTRIBUTES, { a: null }, { b: { c: null } }, { b: 5 }];

export const newFields = (dice: Dice) => ({
  key: dice.maybe(KEYS),
  name: dice.pick(NAMES),
  attributes: dice.maybe(ATTRIBUTES),
});
export const keyIsTaken = (things: Thing[], key?: string | null) => !!key && things.some((thing) => thing.key === key);

/** RFC 7396. */
export function mergePatch(target, patch) {
  if (typeof patch !== 'object') return patch;
  const merged = typeof target === 'object' ? { ...target } : {};
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) delete merged[name];
    else merged[name] = mergePatch(merged[name], value);
  }
  return merged;
}

export const contains = (value, part): boolean =>
  typeof part === 'object'
    ? typeof value === 'object' && Object.keys(part).every((name) => contains(value[name], part[name]))
    : value === part;

export const updateOf =
  (kind: Kind): Planner =>
  (world, dice) => {
    const thing = dice.pick(world[kind]);
    if (!thing) return;
    const key = dice.pick([undefined, null, dice.pick(KEYS)]);
    const [name, attributes] = [dice.maybe(NAMES), dice.maybe([...PATCHES, null])];
    const expectedVersion = dice.maybe([thing.version, thing.version, thing.version + 1]);
    return {
      input: { [kind]: refTo(thing), key, name, attributes, expectedVersion },
      errors: {
        DUPLICATE_KEY: key !== thing.key && keyIsTaken(world[kind], key),
        VERSION_CONFLICT: expectedVersion && expectedVersion !== thing.version,
      },
      apply() {
        const before = [thing.key, thing.name, thing.attributes];
        if (key !== undefined) thing.key = key;
        thing.name = name ?? thing.name;
        if (attributes !== undefined) thing.attributes = attributes ? mergePatch(thing.attributes, attributes) : {};
        if (!isDeepStrictEqual(before, [thing.key, thing.name, thing.attributes])) thing.version++;
      },
    };
  };
