import { Api } from '../support/api';
import { managers, Thing, World } from './world';

/** Replaying `changes` from the start must arrive at the present. */
export async function compareHistory(api: Api, world: World) {
  const { changes } = await api.data(
    '{ changes(first: 10000) { nodes { action link nodeType nodeId before after } } }',
  );
  const records = new Map<string, object>();
  const links = new Set<string>();
  for (const { link, nodeType, nodeId, before, after } of changes.nodes) {
    if (link && nodeType !== 'Relationship') {
      const name = (ends) => `${link} ${ends.parentId ?? ends.categoryId} ${nodeId}`;
      if (before) links.delete(name(before));
      if (after?.parentId ?? after?.categoryId) links.add(name(after));
    } else if (after) records.set(nodeId, after);
    else records.delete(nodeId);
  }

  const things = [...world.category, ...world.person, ...world.item];
  const expected = [
    ...things.map(({ id, key, name, attributes, version }) => [id, { key, name, attributes, version }] as const),
    ...world.relationships.map(({ id, attributes }) => [id, { attributes }] as const),
  ];
  expect(Object.fromEntries(records)).toEqual(
    Object.fromEntries(expected.map(([id, fields]) => [id, expect.objectContaining(fields)])),
  );

  const named = (link: string, children: Thing[], parentsOf: (child: Thing) => Thing[]) =>
    children.flatMap((child) => parentsOf(child).map((parent) => `${link} ${parent.id} ${child.id}`));
  expect([...links].sort()).toEqual(
    [
      ...named('categoryTree', world.category, (category) => category.parents),
      ...named('family', world.person, (person) => person.parents),
      ...named('reporting', world.person, managers),
      ...named('series', world.item, (item) => item.series.slice(0, item.series.indexOf(item)).slice(-1)),
      ...named('itemCategories', world.item, (item) => item.categories),
    ].sort(),
  );
}
