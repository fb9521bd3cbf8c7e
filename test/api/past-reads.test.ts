import { loadSample } from '../../src/cli/load-sample';
import { useApi } from './support/api';

const api = useApi();

// The reads that the model in past-property.test.ts does not know.
const QUERY = `{
  categoryOutline { edges { depth node { key } } }
  orgOutline { edges { depth node { key } } }
  kinship(of: { key: "jonas" }, to: { key: "milo" }) { name up down }
  personPath(from: { key: "ada" }, to: { key: "milo" }) { person { key } label }
  category(path: ["Books", "Fiction", "Mystery"]) { key }
  searched: people(where: { search: "a" }) { totalCount nodes { key } stats(attribute: ["born"]) { count sum max } }
  related: categories(where: { items: {}, ancestors: { key: { eq: "fiction" } } }, sort: [{ field: NAME }]) { nodes { key } }
  relationshipTypes { name }
}`;

test('outlines, kinship, paths and questions read the past', async () => {
  await loadSample(api.runtime());
  const { commits } = await api.data('{ commits(last: 1) { nodes { id } } }');
  const before = await api.data(QUERY);
  expect(
    [before.kinship, before.personPath[1], before.related.nodes[0], before.searched.stats.max].every(Boolean),
  ).toBe(true);
  await api.sql(`
    update stemma_relationship_type set name = name || '!';
    delete from stemma_item; delete from stemma_category; delete from stemma_person`);
  expect(await api.data(`query @asOf(commit: "${commits.nodes[0].id}") ${QUERY}`)).toEqual(before);
});
