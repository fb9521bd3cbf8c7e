import { Api } from '../support/api';
import { PAGE_INFO, pageBackwards, pageForwards } from '../support/paging';
import { distancesFrom, lowestCommonAncestors } from '../support/walks';
import { doomedWith } from './categories';
import { Dice } from './dice';
import { chooseDirection, chooseTypes, connectionsOf, Edge, List, listsOf } from './lists';
import { statsOf } from './questions';
import { idOf, Kind, refTo, sortedIds, Thing, up, World } from './world';

const ALL = { category: 'categories', person: 'people', item: 'items' };

const STATS = 'stats(attribute: ["a"]) { count sum min max }';
const hasStats = (list: List) => list.field !== 'connections';

/** Arguments as GraphQL text: JSON with bare names and enum values. */
const text = (args: object) =>
  JSON.stringify(args)
    .replace(/"(\w+)":/g, '$1:')
    .replace(/(orderBy|direction|field):"(\w+)"/g, '$1:$2')
    .slice(1, -1);
const select = (list: List, paging: string, more = '') =>
  `${list.field}(${paging}, ${text(list.args)}) { totalCount edges { node { id } ${list.edgeFields} } ${more} }`;
const shown = (edges: Edge[]) => edges.map((edge) => ({ ...edge, node: idOf(edge.node) }));
const pathTo = (thing: Thing): Thing[] => (thing.parents.length ? [...pathTo(thing.parents[0]), thing] : [thing]);

function singleFields(kind: Kind, other?: Thing): [string, (thing: Thing) => object] {
  const asks = other ? `isAncestorOf(${text({ [kind]: refTo(other) })})` : '';
  const isAncestorOf = (thing: Thing) => distancesFrom(other!, up).has(thing);
  const neighbor = (item: Thing, step: number) => idOf(item.series[item.series.indexOf(item) + step]);
  if (kind === 'item')
    return ['previous { id } next { id }', (item) => ({ previous: neighbor(item, -1), next: neighbor(item, 1) })];
  if (kind === 'person') {
    return [
      `manager { id } ${asks}`,
      (person) => ({ manager: idOf(person.manager), isAncestorOf: isAncestorOf(person) }),
    ];
  }
  return [
    `parent { id } path { id } depth cascadeCount ${asks}`,
    (category) => ({
      parent: idOf(category.parents[0]),
      path: pathTo(category).map(idOf),
      depth: pathTo(category).length - 1,
      cascadeCount: doomedWith(category).length,
      isAncestorOf: isAncestorOf(category),
    }),
  ];
}

/** Every field of every record of one kind, in one batched query. Each list is cut to its first or last few. */
export async function compareRecords(api: Api, world: World, kind: Kind, dice: Dice) {
  const [fields, valuesOf] = singleFields(kind, dice.pick(world[kind]));
  const lists = listsOf(kind, world, dice).map((list) => ({ ...list, cut: dice.pick([100, 100, 2, -2]) }));
  const selections = lists.map(
    ({ cut, ...list }, index) =>
      `list${index}: ${select(list, cut > 0 ? `first: ${cut}` : `last: ${-cut}`, hasStats(list) ? STATS : '')}`,
  );
  const query = `{ all: ${ALL[kind]} { nodes { id key name attributes version ${fields} ${selections.join('\n')} } } }`;

  const expected = world[kind].map((thing) => {
    const { id, key, name, attributes, version } = thing;
    const pages = lists.map(({ cut, ...list }, index) => {
      const edges = list.edges(thing);
      const all = shown(edges);
      const stats = hasStats(list) ? statsOf(edges.map(({ node }) => node)) : undefined;
      return [`list${index}`, { totalCount: all.length, edges: cut > 0 ? all.slice(0, cut) : all.slice(cut), stats }];
    });
    return { id, key, name, attributes, version, ...valuesOf(thing), ...Object.fromEntries(pages) };
  });
  expect({ query, nodes: (await api.data(query)).all.nodes }).toEqual({ query, nodes: expected });
}

/** Follows the cursors of every list, forwards and backwards, from the record where it is longest. */
export async function comparePaging(api: Api, world: World, dice: Dice) {
  for (const kind of ['query', 'category', 'person', 'item'] as const) {
    for (const list of listsOf(kind, world, dice)) {
      const owners = kind === 'query' ? [] : world[kind];
      const [owner] = owners.toSorted((a, b) => list.edges(b).length - list.edges(a).length);
      if (kind !== 'query' && !owner) continue;
      const all = shown(list.edges(owner));
      const read = async (paging: string) => {
        const selection = select(list, paging, PAGE_INFO);
        const data = await api.data(
          owner ? `{ owner: ${kind}(id: "${owner.id}") { ${selection} } }` : `{ ${selection} }`,
        );
        return (data.owner ?? data)[list.field];
      };
      const size = Math.ceil(all.length / 3) || 1;
      const label = `${kind}.${select(list, `${size} a page`)}`;
      for (const pages of await Promise.all([pageForwards(read, size), pageBackwards(read, size)])) {
        expect([label, pages.flatMap((page) => page.edges)]).toEqual([label, all]);
        expect(pages.map((page) => page.totalCount)).toEqual(Array(Math.ceil(all.length / size) || 1).fill(all.length));
      }
    }
  }
}

export async function compareQuestions(api: Api, world: World, kind: 'category' | 'person', dice: Dice) {
  if (world[kind].length === 0) return;
  const of = [dice.pick(world[kind]), dice.pick(world[kind]), ...dice.some(world[kind], 1)];
  const field = kind === 'category' ? 'commonCategoryAncestors' : 'commonPersonAncestors';
  const { common } = await api.data(`{ common: ${field}(${text({ of: of.map(refTo) })}) { id } }`);
  expect(sortedIds(common)).toEqual(sortedIds(lowestCommonAncestors(of, up)));
  if (kind === 'category') return;

  const [from, to] = of;
  const [types, direction, maxDepth] = [chooseTypes(dice), chooseDirection(dice), dice.pick([6, 1, 2, 3])];
  const { path, mutual } = await api.data(`{
    path: connectionPath(${text({ from: refTo(from), to: refTo(to), types, direction, maxDepth })}) {
      people { id } relationships { id }
    }
    mutual: mutualConnections(${text({ of: of.map(refTo), types })}) { nodes { id } }
  }`);
  const knows = (person: Thing, other: Thing) =>
    connectionsOf(world, person, types).some((edge) => edge.node === other);
  expect(mutual.nodes).toEqual(world.person.filter((other) => of.every((person) => knows(person, other))).map(idOf));

  const steps = (person: Thing) => connectionsOf(world, person, types, direction);
  const distance = from === to ? 0 : distancesFrom(from, (person) => steps(person).map((edge) => edge.node)).get(to);
  expect(path?.relationships.length).toBe(distance! <= maxDepth ? distance : undefined);
  if (!path) return;
  const followed = [from];
  for (const { id } of path.relationships)
    followed.push(steps(followed.at(-1)!).find((edge) => edge.relationship.id === id)!.node);
  expect([path.people, followed.at(-1)!.id]).toEqual([followed.map(idOf), to.id]);
}
