import { keyIsTaken, newFields, updateOf } from './records';
import { drop, Planner, refTo, Thing } from './world';

/** The parts of a series share one array. */
function placeAfter(item: Thing, previous?: Thing) {
  drop(item.series, item);
  item.series = previous?.series ?? [];
  item.series.splice(item.series.indexOf(previous!) + 1, 0, item);
}

export const ITEM_MUTATIONS: Record<string, Planner> = {
  updateItem: updateOf('item'),

  createItem(world, dice) {
    const [fields, categories, previous] = [newFields(dice), dice.some(world.category, 3), dice.maybe(world.item)];
    return {
      input: { ...fields, categories: categories.map(refTo), previous: refTo(previous) },
      selection: 'item { id }',
      errors: { DUPLICATE_KEY: keyIsTaken(world.item, fields.key) },
      apply({ item }) {
        const made = Object.assign(new Thing(item.id, fields), { categories });
        world.item.push(made);
        placeAfter(made, previous);
      },
    };
  },

  deleteItem(world, dice) {
    const item = dice.pick(world.item);
    if (!item) return;
    return {
      input: { item: refTo(item) },
      apply: () => [world.item, item.series].forEach((list) => drop(list, item)),
    };
  },

  categorizeItem(world, dice) {
    const item = dice.pick(world.item);
    if (!item) return;
    const add = dice.some(
      world.category.filter((category) => !item.categories.includes(category)),
      2,
    );
    const remove = dice.some(item.categories, 2);
    return {
      input: { item: refTo(item), add: add.map(refTo), remove: remove.map(refTo) },
      apply: () => (item.categories = [...item.categories.filter((category) => !remove.includes(category)), ...add]),
    };
  },

  moveItem(world, dice) {
    const [item, previous] = [dice.pick(world.item), dice.maybe(world.item)];
    if (!item) return;
    return {
      input: { item: refTo(item), previous: refTo(previous) ?? null },
      errors: { CYCLE: item === previous },
      apply: () => placeAfter(item, previous),
    };
  },
};
