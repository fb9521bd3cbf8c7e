import { Api } from '../support/api';
import { distancesFrom } from '../support/walks';
import { Dice } from './dice';
import { connectionsOf } from './lists';
import { byAge, idOf, managers, refTo, Thing, World } from './world';

const VIAS = ['FAMILY_TREE', 'ORG_CHART', 'CONNECTIONS'];

function relationsOf(world: World, person: Thing, via: string[] = VIAS) {
  const edges = (via: string, label: string, nodes: Thing[]) => nodes.map((node) => ({ node, via, label }));
  const reports = world.person.filter((other) => other.manager === person);
  const connections = connectionsOf(world, person, undefined);
  return [
    ...edges('FAMILY_TREE', 'PARENT', person.parents),
    ...edges('FAMILY_TREE', 'CHILD', person.children),
    ...edges('ORG_CHART', 'MANAGER', managers(person)),
    ...edges('ORG_CHART', 'REPORT', reports),
    ...['from', 'to']
      .flatMap((end) => connections.filter(({ relationship }) => relationship[end] === person))
      .map(({ node, label }) => ({ node, via: 'CONNECTIONS', label })),
  ].filter((edge) => via.includes(edge.via));
}

function siblingKind(one: Thing, other: Thing) {
  const byBirth = (person: Thing) => person.parents.filter((parent) => person.parentKinds.get(parent) === 'BIRTH');
  const shared = byBirth(one).filter((parent) => byBirth(other).includes(parent)).length;
  if (shared === 0) return 'STEP';
  return shared === byBirth(one).length && shared === byBirth(other).length ? 'FULL' : 'HALF';
}

function kinshipOf(of: Thing, to: Thing, kinds: string[]) {
  const parents = (person: Thing) => person.parents.filter((parent) => kinds.includes(person.parentKinds.get(parent)!));
  const [ups, downs] = [of, to].map((person) => distancesFrom(person, parents).set(person, 0));
  const common = [...ups.keys()]
    .filter((person) => downs.has(person))
    .sort(byAge)
    .map((person) => ({ person, up: ups.get(person)!, down: downs.get(person)! }))
    .sort((a, b) => a.up + a.down - b.up - b.down || Math.min(a.up, a.down) - Math.min(b.up, b.down));
  if (common.length === 0) return null;
  const { up, down } = common[0];
  return {
    up,
    down,
    ancestors: common.filter((one) => one.up === up && one.down === down).map((one) => idOf(one.person)),
  };
}

/** Everyone's relations and siblings, and the path and the kinship between two people. */
export async function compareKin(api: Api, world: World, dice: Dice) {
  if (world.person.length === 0) return;
  const [from, to] = [dice.pick(world.person), dice.pick(world.person)];
  const [via, maxDepth] = [dice.maybe([dice.some(VIAS, 3)]), dice.pick([20, 1, 2])];
  const kinds = dice.pick([['BIRTH'], ['BIRTH', 'STEP'], ['STEP']]);
  const { people, personPath, kinship } = await api.data(
    `query ($from: Ref!, $to: Ref!, $via: [Via!], $maxDepth: Int, $kinds: [ParentKind!]) {
      people { nodes {
        relations(via: $via) { totalCount edges { via label node { id } } }
        siblings { edges { siblingKind node { id } } }
      } }
      personPath(from: $from, to: $to, via: $via, maxDepth: $maxDepth) { via label person { id } }
      kinship(of: $from, to: $to, kinds: $kinds) { up down ancestors { id } }
    }`,
    { from: refTo(from), to: refTo(to), via, maxDepth, kinds },
  );
  const named = (id: string) => world.person.find((person) => person.id === id)!;
  world.person.forEach((person, index) => {
    const { relations, siblings } = people.nodes[index];
    const edges = relationsOf(world, person, via).map((edge) => ({ ...edge, node: idOf(edge.node) }));
    expect(relations).toEqual({ totalCount: edges.length, edges });
    for (const edge of siblings.edges) expect(edge.siblingKind).toBe(siblingKind(person, named(edge.node.id)));
  });
  expect(kinship).toEqual(kinshipOf(from, to, kinds));

  const neighbors = (person: Thing) => relationsOf(world, person, via).map((edge) => edge.node);
  const distance = from === to ? 0 : distancesFrom(from, neighbors).get(to);
  expect(personPath?.length).toBe(distance! <= maxDepth ? distance! + 1 : undefined);
  if (!personPath) return;
  expect([personPath[0], personPath.at(-1).person]).toEqual([{ via: null, label: null, person: idOf(from) }, idOf(to)]);
  for (const [index, step] of personPath.slice(1).entries()) {
    const [before, person] = [named(personPath[index].person.id), named(step.person.id)];
    // A role is what the list's owner calls the other, while a relationship's label has the owner as its subject.
    const [owner, other] = step.via === 'CONNECTIONS' ? [person, before] : [before, person];
    const labels = relationsOf(world, owner, via).filter((edge) => edge.node === other && edge.via === step.via);
    expect(labels.map((edge) => edge.label)).toContain(step.label);
  }
}
