import { distancesFrom } from '../support/walks';
import { Dice } from './dice';
import { randomSort, randomWhere } from './questions';
import { ATTRIBUTES, contains } from './records';
import { byAge, down, idOf, Kind, managers, Thing, TYPE_NAMES, typeNamed, up, World } from './world';

export interface Edge {
  node: Thing;
  [field: string]: unknown;
}

/** A connection field with arguments chosen at random, and the edges that it should list. */
export interface List {
  field: string;
  args: object;
  /** What to select on an edge besides its node. */
  edgeFields: string;

  edges(owner: Thing): Edge[];
}

const plain = (field: string, nodes: (owner: Thing) => Thing[], args = {}): List => ({
  field,
  args,
  edgeFields: '',
  edges: (owner) => nodes(owner).map((node) => ({ node })),
});

function walk(world: World, kind: Kind, dice: Dice, field: string, step: typeof up): List {
  const maxDepth = dice.pick([undefined, undefined, 0, 1, 2]);
  const through = dice.pick([true, false, false]) ? randomWhere(kind, world, dice, 1) : undefined;
  const edges = (owner: Thing) =>
    [...distancesFrom(owner, (thing: Thing) => step(thing).filter((next) => through?.passes(next) ?? true))]
      .filter(([, distance]) => distance <= (maxDepth ?? Infinity))
      .sort(([a, near], [b, far]) => near - far || byAge(a, b))
      .map(([node, distance]) => ({ node, distance }));
  return { field, args: { maxDepth, through: through?.input }, edgeFields: 'distance', edges };
}

function searchable(dice: Dice, list: List): List {
  const name = dice.pick([undefined, undefined, undefined, 'ASH', 'e']);
  const attributes = dice.pick([undefined, undefined, undefined, { a: 1 }, { b: {} }]);
  const orderBy = dice.maybe(['DEFAULT', 'NAME_ASC', 'NAME_DESC']);
  const matches = ({ node }: Edge) =>
    node.name.toLowerCase().includes(name?.toLowerCase() ?? '') && contains(node.attributes, attributes ?? {});
  const byName = (a: Edge, b: Edge) =>
    a.node.name.toLowerCase().localeCompare(b.node.name.toLowerCase()) || byAge(a.node, b.node);
  function edges(owner: Thing) {
    const found = list.edges(owner).filter(matches);
    return orderBy === 'NAME_ASC' ? found.sort(byName) : orderBy === 'NAME_DESC' ? found.sort(byName).reverse() : found;
  }
  return {
    ...list,
    args: { ...list.args, orderBy, filter: name || attributes ? { name, attributes } : undefined },
    edges,
  };
}

/** The list with a random `where` and `sort`, each of them half the time. */
function questioned(world: World, kind: Kind, dice: Dice, list: List): List {
  const where = dice.pick([true, false]) ? randomWhere(kind, world, dice) : undefined;
  const sort = dice.pick([true, false]) && !(list.args as any).orderBy ? randomSort(dice) : undefined;
  function edges(owner: Thing) {
    const found = list.edges(owner).filter(({ node }) => where?.passes(node) ?? true);
    return sort ? found.sort((a, b) => sort.compare(a.node, b.node)) : found;
  }
  return { ...list, args: { ...list.args, where: where?.input, sort: sort?.input }, edges };
}

export function connectionsOf(world: World, person: Thing, types: string[] | undefined, direction = 'BOTH') {
  return world.relationships
    .filter(({ from, to }) => from === person || to === person)
    .map((relationship) => {
      const { type, from, to } = relationship;
      const seen = type.symmetric ? 'BOTH' : from === person ? 'OUTGOING' : 'INCOMING';
      const label = seen === 'INCOMING' ? type.inverseName : type.name;
      return { node: from === person ? to : from, direction: seen, label, relationship };
    })
    .filter((edge) => {
      const { type } = edge.relationship;
      // An inverse name swaps the ends, and with them the direction.
      const runsAsAsked = (name: string) =>
        type.symmetric || direction === 'BOTH' || (edge.direction === direction) === (name === type.name);
      return (types ?? [type.name]).some((name) => typeNamed(name) === type && runsAsAsked(name));
    });
}

export const chooseTypes = (dice: Dice) => dice.maybe([[dice.pick(TYPE_NAMES), ...dice.some(TYPE_NAMES, 3)]]);
export const chooseDirection = (dice: Dice) => dice.maybe(['OUTGOING', 'INCOMING', 'BOTH']);

function connections(world: World, dice: Dice): List {
  const [types, direction] = [chooseTypes(dice), chooseDirection(dice)];
  const attributes = dice.pick([undefined, undefined, ATTRIBUTES[0]]);
  return {
    field: 'connections',
    args: { types, direction, attributes },
    edgeFields: 'direction label relationship { id attributes from { id } to { id } }',
    edges: (person) =>
      connectionsOf(world, person, types, direction)
        .filter((edge) => contains(edge.relationship.attributes, attributes ?? {}))
        .map(({ relationship: { id, attributes, from, to }, ...edge }) => ({
          ...edge,
          relationship: { id, attributes, from: idOf(from), to: idOf(to) },
        })),
  };
}

function family(field: string, step: typeof up): List {
  const kind = (a: Thing, b: Thing) => (step === up ? a.parentKinds.get(b) : b.parentKinds.get(a));
  return {
    field,
    args: {},
    edgeFields: 'kind',
    edges: (owner) => step(owner).map((node) => ({ node, kind: kind(owner, node) })),
  };
}

const KIND_OF_FIELD = { categories: 'category', rootCategories: 'category', people: 'person', items: 'item' };

export function listsOf(kind: Kind | 'query', world: World, dice: Dice): List[] {
  return plainListsOf(kind, world, dice).map((list) =>
    questioned(world, KIND_OF_FIELD[list.field] ?? kind, dice, list),
  );
}

function plainListsOf(kind: Kind | 'query', world: World, dice: Dice): List[] {
  const search = (...lists: List[]) => lists.map((list) => searchable(dice, list));
  const walkOf = (field: string, step: typeof up) => walk(world, kind as Kind, dice, field, step);
  const walks = () => search(walkOf('ancestors', up), walkOf('descendants', down));
  const reports = (manager: Thing) => world.person.filter((person) => person.manager === manager);
  const itemsIn = (categories: Thing[]) =>
    world.item.filter((item) => item.categories.some((one) => categories.includes(one)));

  switch (kind) {
    case 'query':
      return search(
        plain('categories', () => world.category),
        plain('rootCategories', () => world.roots),
        plain('people', () => world.person),
        plain('items', () => world.item),
      );
    case 'category':
      return [
        plain('parents', up),
        plain('children', down),
        plain('siblings', (category) => {
          const listed = category.parents.length ? category.parents.flatMap(down) : world.roots;
          return [...new Set(listed)].filter((other) => other !== category);
        }),
        ...walks(),
        ...search(
          plain('children', down),
          plain('items', (category) => itemsIn([category])),
          plain('items', (category) => itemsIn([category, ...distancesFrom(category, down).keys()]), { deep: true }),
        ),
      ];
    case 'person':
      return [
        family('parents', up),
        plain('siblings', (person) => [...new Set(person.parents.flatMap(down))].filter((other) => other !== person)),
        walkOf('allManagers', managers),
        connections(world, dice),
        ...walks(),
        ...search(family('children', down), plain('reports', reports), walkOf('allReports', reports)),
      ];
    case 'item':
      return [plain('categories', (item) => item.categories.toSorted(byAge)), plain('series', (item) => item.series)];
  }
}
