import { Api } from '../support/api';
import { PAGE_INFO, pageForwards } from '../support/paging';
import { Dice } from './dice';
import { randomSort, randomWhere } from './questions';
import { down, idOf, Thing, World } from './world';

const EDGES = 'edges { depth parentId node { id } }';

/** A random outline of each record in one batch, and one outline by its cursors. */
export async function compareOutlines(api: Api, world: World, kind: 'category' | 'person', dice: Dice) {
  const reports = (manager?: Thing) => world.person.filter((person) => person.manager === manager);
  const { field, below, forest, roots } = dice.pick(
    kind === 'category'
      ? [{ field: 'outline', below: down, forest: 'categoryOutline', roots: world.roots }]
      : [
          { field: 'descendantOutline', below: down, forest: undefined, roots: [] },
          { field: 'reportOutline', below: reports, forest: 'orgOutline', roots: reports() },
        ],
  );
  const through = dice.below(3) === 1 ? randomWhere(kind, world, dice, 1) : undefined;
  const sort = dice.below(2) ? randomSort(dice) : undefined;
  const [maxDepth, first] = [dice.pick([undefined, undefined, undefined, 0, 1, 2]), dice.pick([1000, 3])];
  const listed = (things: Thing[]) =>
    things.filter((thing) => through?.passes(thing) ?? true).sort(sort?.compare ?? (() => 0));
  const outline = (thing: Thing, depth = 0, parentId: string | null = null) => [
    { depth, parentId, node: idOf(thing) },
    ...(depth === maxDepth ? [] : listed(below(thing)).flatMap((child) => outline(child, depth + 1, thing.id))),
  ];

  const type = kind === 'category' ? 'Category' : 'Person';
  const variables = { through: through?.input, sort: sort?.input, maxDepth };
  const ask = (selection: string) =>
    api.data(`query ($through: ${type}Where, $sort: [${type}Sort!], $maxDepth: Int) { ${selection} }`, variables);
  const select = (name: string, paging: string, more = '') =>
    `page: ${name}(${paging}, through: $through, sort: $sort, maxDepth: $maxDepth) { ${EDGES} ${more} }`;

  const all = kind === 'category' ? 'categories' : 'people';
  const { nodes } = (await ask(`${all} { nodes { ${select(field, `first: ${first}`)} } }`))[all];
  expect([field, variables, nodes.map(({ page }) => page.edges)]).toEqual([
    field,
    variables,
    world[kind].map((thing) => outline(thing).slice(0, first)),
  ]);

  const [longest] = world[kind].toSorted((a, b) => outline(b).length - outline(a).length);
  const owner = forest && dice.below(2) ? undefined : longest;
  if (!owner && !forest) return;
  const expected = owner ? outline(owner) : listed(roots).flatMap((root) => outline(root));
  const read = async (paging: string) =>
    owner
      ? (await ask(`owner: ${kind}(id: "${owner.id}") { ${select(field, paging, PAGE_INFO)} }`)).owner.page
      : (await ask(select(forest!, paging, PAGE_INFO))).page;
  const pages = await pageForwards(read, Math.ceil(expected.length / 3) || 1);
  expect([field, variables, pages.flatMap((page) => page.edges)]).toEqual([field, variables, expected]);
}
