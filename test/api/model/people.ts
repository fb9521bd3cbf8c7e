import { choosePlace } from './categories';
import { ATTRIBUTES, keyIsTaken, mergePatch, newFields, PATCHES, updateOf } from './records';
import {
  closesLoop,
  drop,
  idOf,
  managers,
  Planner,
  refTo,
  sortedIds,
  Thing,
  TYPE_NAMES,
  typeNamed,
  World,
} from './world';

function link(child: Thing, parent: Thing, kind: string) {
  child.parents.push(parent);
  child.parentKinds.set(parent, kind);
  parent.children.push(child);
}

function unlink(child: Thing, parent: Thing) {
  drop(child.parents, parent);
  drop(parent.children, child);
}

/** The relationships of which "`from` `name` `to`" is true. */
function between(world: World, from: Thing, to: Thing, name: string) {
  const type = typeNamed(name);
  return world.relationships.filter((one) => {
    const [forwards, backwards] = [one.from === from && one.to === to, one.from === to && one.to === from];
    return one.type === type && (type.symmetric ? forwards || backwards : name === type.name ? forwards : backwards);
  });
}

export const PERSON_MUTATIONS: Record<string, Planner> = {
  updatePerson: updateOf('person'),

  createPerson(world, dice) {
    const [fields, parents, manager] = [newFields(dice), dice.some(world.person, 3), dice.maybe(world.person)];
    return {
      input: { ...fields, parents: parents.map(refTo), manager: refTo(manager) },
      selection: 'person { id } parents { id } newManager { id }',
      errors: { DUPLICATE_KEY: keyIsTaken(world.person, fields.key), TOO_MANY_PARENTS: parents.length > 2 },
      apply({ person, ...ends }) {
        expect(ends).toEqual({ parents: parents.map(idOf), newManager: idOf(manager) });
        const made = Object.assign(new Thing(person.id, fields), { manager });
        world.person.push(made);
        for (const parent of parents) link(made, parent, 'BIRTH');
      },
    };
  },

  deletePerson(world, dice) {
    const person = dice.pick(world.person);
    if (!person) return;
    const promoteReports = dice.maybe([true, false]);
    return {
      input: { person: refTo(person), promoteReports },
      selection: 'deletedIds',
      apply({ deletedIds }) {
        expect(deletedIds).toContain(person.id);
        drop(world.person, person);
        for (const other of world.person) {
          unlink(other, person);
          unlink(person, other);
          if (other.manager === person) other.manager = promoteReports ? person.manager : undefined;
        }
        world.relationships = world.relationships.filter(({ from, to }) => from !== person && to !== person);
      },
    };
  },

  addParents(world, dice) {
    const [person, parents, kind] = [dice.pick(world.person), dice.some(world.person, 2), dice.pick(['BIRTH', 'STEP'])];
    if (parents.length === 0) return;
    const birthParents = person.parents.filter((parent) => person.parentKinds.get(parent) === 'BIRTH');
    return {
      input: { person: refTo(person), parents: parents.map(refTo), kind },
      errors: {
        CYCLE: parents.some((parent) => closesLoop(person, parent)),
        ALREADY_LINKED: parents.some((parent) => person.parents.includes(parent)),
        TOO_MANY_PARENTS: kind === 'BIRTH' && birthParents.length + parents.length > 2,
      },
      apply: () => parents.forEach((parent) => link(person, parent, kind)),
    };
  },

  removeParent(world, dice) {
    const person = dice.pick(world.person);
    if (!person) return;
    const parent = dice.pick([...person.parents, ...person.parents, dice.pick(world.person)]);
    return {
      input: { person: refTo(person), parent: refTo(parent) },
      errors: { NOT_FOUND: !person.parents.includes(parent) },
      apply: () => unlink(person, parent),
    };
  },

  moveChild(world, dice) {
    const parent = dice.pick(world.person.filter((person) => person.children.length > 0));
    if (!parent) return;
    const child = dice.pick([...parent.children, ...parent.children, dice.pick(world.person)]);
    const { position = {}, index } = choosePlace(
      dice,
      parent.children.filter((other) => other !== child),
    );
    return {
      input: { parent: refTo(parent), child: refTo(child), position },
      selection: 'person { id } parents { id }',
      errors: { NOT_FOUND: !parent.children.includes(child) },
      apply(ends) {
        expect(ends).toEqual({ person: idOf(child), parents: [idOf(parent)] });
        drop(parent.children, child);
        parent.children.splice(index, 0, child);
      },
    };
  },

  setManager(world, dice) {
    const [person, manager] = [dice.pick(world.person), dice.maybe(world.person)];
    if (!person) return;
    return {
      input: { person: refTo(person), manager: refTo(manager) ?? null },
      selection: 'oldManager { id } newManager { id }',
      errors: { CYCLE: closesLoop(person, manager, managers) },
      apply(ends) {
        expect(ends).toEqual({ oldManager: idOf(person.manager), newManager: idOf(manager) });
        person.manager = manager;
      },
    };
  },

  connect(world, dice) {
    const [from, to, name] = [dice.pick(world.person), dice.pick(world.person), dice.pick(TYPE_NAMES)];
    if (!from) return;
    const [type, attributes] = [typeNamed(name), dice.pick(ATTRIBUTES)];
    return {
      input: { from: refTo(from), to: refTo(to), type: dice.pick([name, name.toLowerCase()]), attributes },
      selection: 'relationship { id }',
      errors: {
        BAD_USER_INPUT: from === to,
        ALREADY_LINKED: !type.repeatable && between(world, from, to, name).length,
      },
      apply({ relationship: { id } }) {
        world.relationships.push({
          id,
          type,
          attributes,
          ...(name === type.name ? { from, to } : { from: to, to: from }),
        });
      },
    };
  },

  updateRelationship(world, dice) {
    const [relationship, attributes] = [dice.pick(world.relationships), dice.pick(PATCHES)];
    if (!relationship) return;
    return {
      input: { id: relationship.id, attributes },
      apply: () => (relationship.attributes = mergePatch(relationship.attributes, attributes)),
    };
  },

  disconnect(world, dice) {
    const one = dice.pick(world.relationships);
    if (!one) return;
    const [from, to] = dice.pick([
      [one.from, one.to],
      [one.to, one.from],
    ]);
    const [byId, type] = [dice.below(3) === 0, dice.pick([one.type.name, one.type.inverseName ?? one.type.name])];
    const matches = byId ? [one] : between(world, from, to, type);
    return {
      input: byId ? { id: one.id } : { from: refTo(from), to: refTo(to), type },
      selection: 'deletedIds',
      errors: { NOT_FOUND: matches.length === 0 },
      apply({ deletedIds }) {
        expect(deletedIds.sort()).toEqual(sortedIds(matches));
        for (const match of matches) drop(world.relationships, match);
      },
    };
  },
};
