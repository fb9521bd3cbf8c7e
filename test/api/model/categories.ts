import { distancesFrom } from '../support/walks';
import { Dice } from './dice';
import { keyIsTaken, newFields, updateOf } from './records';
import { byAge, closesLoop, down, drop, idOf, Planner, refTo, sortedIds, Thing, World } from './world';

const ENDS = 'oldParent { id } newParent { id }';
const listUnder = (world: World, parent?: Thing | null) => parent?.children ?? world.roots;

/** A position among `siblings`, which must not hold the category that is being placed. */
export function choosePlace(dice: Dice, siblings: Thing[]) {
  const index = dice.below(siblings.length + 2);
  const anchor = refTo(siblings[index]);
  return dice.pick([
    { position: undefined, index: siblings.length },
    { position: { index }, index },
    ...(anchor
      ? [
          { position: { before: anchor }, index },
          { position: { after: anchor }, index: index + 1 },
        ]
      : []),
  ]);
}

function unlink(world: World, child: Thing, parent: Thing) {
  drop(parent.children, child);
  drop(child.parents, parent);
  if (child.parents.length === 0) world.roots.push(child);
}

function adopt(world: World, thing: Thing, parent: Thing | undefined, index = Infinity) {
  thing.parents = parent ? [parent] : [];
  listUnder(world, parent).splice(index, 0, thing);
  world.category.push(thing);
  world.category.sort(byAge);
}

/** The category, and each descendant once all of its parents are among the doomed. */
export function doomedWith(category: Thing) {
  const doomed = new Set([category]);
  for (const thing of doomed) {
    for (const child of thing.children) if (child.parents.every((parent) => doomed.has(parent))) doomed.add(child);
  }
  return [...doomed];
}

function promoteChildren(world: World, category: Thing) {
  for (const parent of category.parents) {
    const newcomers = category.children.filter((child) => !parent.children.includes(child));
    parent.children.splice(parent.children.indexOf(category), 0, ...newcomers);
  }
  for (const child of category.children) {
    // The primary parent takes over the link's rank, and the others are linked anew.
    const inherited = (parents: Thing[]) => parents.filter((parent) => !child.parents.includes(parent));
    child.parents.splice(child.parents.indexOf(category), 1, ...inherited(category.parents.slice(0, 1)));
    child.parents.push(...inherited(category.parents));
    if (child.parents.length === 0) world.roots.splice(world.roots.indexOf(category), 0, child);
  }
  category.children = [];
}

export const CATEGORY_MUTATIONS: Record<string, Planner> = {
  updateCategory: updateOf('category'),

  createCategory(world, dice) {
    const parent = dice.maybe(world.category);
    const { position, index } = choosePlace(dice, listUnder(world, parent));
    const fields = newFields(dice);
    const children = dice.some([0, 1, 2], 2).map(() => ({ ...newFields(dice), key: undefined }));
    return {
      input: { ...fields, parent: refTo(parent), position, children },
      selection: `category { id children { nodes { id } } } ${ENDS}`,
      errors: { DUPLICATE_KEY: keyIsTaken(world.category, fields.key) },
      apply({ category, ...ends }) {
        expect(ends).toEqual({ oldParent: null, newParent: idOf(parent) });
        const made = new Thing(category.id, fields);
        adopt(world, made, parent, index);
        children.forEach((child, place) => adopt(world, new Thing(category.children.nodes[place].id, child), made));
      },
    };
  },

  ensureCategoryPath(world, dice) {
    const under = dice.maybe(world.category);
    const path = [0, ...dice.some([1, 2], 2)].map(() => dice.pick(world.category)?.name ?? 'oak');
    // Namesakes make several ways. Those that get furthest may each be taken.
    let [reached, length] = [[under], 0];
    for (const name of path) {
      const next = reached.flatMap((above) => listUnder(world, above)).filter((thing) => thing.name === name);
      if (next.length === 0) break;
      [reached, length] = [next, length + 1];
    }
    return {
      input: { path, under: refTo(under) },
      selection: 'category { id path { id name } } newParent { id }',
      apply({ category, newParent }) {
        if (length === path.length) {
          expect([reached.map(idOf), newParent]).toEqual([expect.arrayContaining([idOf(category)]), null]);
          return;
        }
        const made = category.path.slice(length - path.length);
        expect(made.map(({ name }) => name)).toEqual(path.slice(length));
        let parent = world.category.find(({ id }) => id === category.path.at(length - path.length - 1)?.id);
        expect(reached).toContain(parent);
        for (const { id, name } of made) {
          const thing = new Thing(id, { name });
          adopt(world, thing, parent);
          parent = thing;
        }
        expect(newParent).toEqual(idOf(parent!.parents[0]));
      },
    };
  },

  moveCategory(world, dice) {
    const category = dice.pick(world.category);
    if (!category) return;
    const from = dice.maybe(category.parents);
    const old = from ?? category.parents[0];
    const to = dice.pick([dice.pick(world.category), dice.pick(world.category), null, undefined]);
    const target = to === undefined ? old : to;
    const { position = {}, index } = choosePlace(
      dice,
      listUnder(world, target).filter((other) => other !== category),
    );
    return {
      input: { category: refTo(category), from: refTo(from), to: refTo(to), position },
      selection: ENDS,
      errors: { CYCLE: closesLoop(category, to), ALREADY_LINKED: to && to !== old && category.parents.includes(to) },
      apply(ends) {
        expect(ends).toEqual({ oldParent: idOf(old), newParent: idOf(target) });
        for (const left of target ? [old] : [undefined, ...category.parents]) drop(listUnder(world, left), category);
        if (target) category.parents[old ? category.parents.indexOf(old) : 0] = target;
        else category.parents = [];
        listUnder(world, target).splice(index, 0, category);
      },
    };
  },

  addCategoryParent(world, dice) {
    const [category, parent, primary] = [
      dice.pick(world.category),
      dice.pick(world.category),
      dice.maybe([true, false]),
    ];
    if (!category) return;
    const { position, index } = choosePlace(
      dice,
      parent.children.filter((other) => other !== category),
    );
    return {
      input: { category: refTo(category), parent: refTo(parent), position, primary },
      errors: { CYCLE: closesLoop(category, parent), ALREADY_LINKED: category.parents.includes(parent) },
      apply() {
        drop(world.roots, category);
        category.parents.splice(primary ? 0 : Infinity, 0, parent);
        parent.children.splice(index, 0, category);
      },
    };
  },

  removeCategoryParent(world, dice) {
    const category = dice.pick(world.category);
    if (!category) return;
    const parent = dice.pick([...category.parents, ...category.parents, dice.pick(world.category)]);
    return {
      input: { category: refTo(category), parent: refTo(parent) },
      errors: { NOT_FOUND: !category.parents.includes(parent) },
      apply: () => unlink(world, category, parent),
    };
  },

  deleteCategory(world, dice) {
    const category = dice.pick(world.category);
    if (!category) return;
    const strategy = dice.pick(['RESTRICT', 'PROMOTE', 'PROMOTE', 'DETACH', 'CASCADE']);
    return {
      input: { category: refTo(category), strategy },
      selection: 'deletedIds parents { id }',
      errors: { HAS_CHILDREN: strategy === 'RESTRICT' && category.children.length },
      apply({ deletedIds, parents }) {
        const doomed = strategy === 'CASCADE' ? doomedWith(category) : [category];
        expect([deletedIds.sort(), parents]).toEqual([sortedIds(doomed), category.parents.map(idOf)]);
        if (strategy === 'PROMOTE') promoteChildren(world, category);
        for (const thing of doomed) {
          for (const child of [...thing.children]) unlink(world, child, thing);
          const lists = [
            world.category,
            world.roots,
            ...thing.parents.map(down),
            ...world.item.map((item) => item.categories),
          ];
          for (const list of lists) drop(list, thing);
        }
      },
    };
  },

  copyCategory(world, dice) {
    const [category, to] = [dice.pick(world.category), dice.maybe(world.category)];
    if (!category || world.category.length > 25) return;
    const { position, index } = choosePlace(dice, listUnder(world, to));
    return {
      input: { category: refTo(category), to: refTo(to) ?? null, position },
      selection: 'category { id } newParent { id } copies { from to }',
      apply(payload) {
        const sources = [category, ...distancesFrom(category, down).keys()];
        expect(payload.copies.map(({ from }) => from).sort()).toEqual(sortedIds(sources));
        const copyId = (source: Thing) => payload.copies.find(({ from }) => from === source.id).to;
        const copies = new Map(sources.map((source) => [source, new Thing(copyId(source), { ...source, key: null })]));
        const copiesOf = (things: Thing[]) => things.flatMap((thing) => copies.get(thing) ?? []);
        for (const [source, copy] of copies) {
          Object.assign(copy, { parents: copiesOf(source.parents), children: copiesOf(source.children) });
          if (source !== category) world.category.push(copy);
        }
        adopt(world, copies.get(category)!, to, index);
        expect(payload).toMatchObject({ category: { id: copyId(category) }, newParent: idOf(to) });
      },
    };
  },
};
