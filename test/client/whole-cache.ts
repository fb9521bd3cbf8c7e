// Fills a cache with every field of every record, and then checks it field by field. Checking through one large
// query would hide a stale field, as any field that is rightly dropped makes Apollo Client fetch that query again.
import { gql, type ApolloClient } from '@apollo/client';

const list = '{ totalCount nodes { id } }';
const own = 'key name attributes version updatedAt history { totalCount }';
const outline = '{ edges { depth node { id } } }';
const filtered = '(filter: { name: "new" })';

const selections = {
  Category: `${own} parent { id } path { id } depth cascadeCount isAncestorOf(category: { key: "cookery" })
    parents ${list} children ${list} siblings ${list} ancestors ${list} descendants ${list} items ${list}
    outline ${outline} sortedOutline: outline(sort: [{ field: NAME }]) ${outline}
    deepItems: items(deep: true) ${list} found: children${filtered} ${list} sorted: children(orderBy: NAME_ASC) ${list}`,
  Person: `${own} firstName lastName manager { id } isAncestorOf(person: { key: "milo" })
    parents ${list} children ${list} siblings ${list} ancestors ${list} descendants ${list}
    reports ${list} allManagers ${list} allReports ${list} connections { totalCount edges { label node { id } } }
    descendantOutline ${outline} reportOutline ${outline}
    relations { totalCount edges { label node { id } } } old: connections(attributes: { since: 1999 }) ${list}`,
  Item: `${own} previous { id } next { id } categories ${list} series ${list}`,
  Relationship: 'attributes version updatedAt history { totalCount }',
  RelationshipType: 'name inverseName description symmetric repeatable attributesSchema',
};

const rootFields = `categories ${list} rootCategories ${list} people ${list} items ${list} relationshipTypes { id }
  found: people${filtered} ${list} changes { totalCount }
  newCategory: category(key: "new") { id } newPerson: person(key: "new") { id } newItem: item(key: "new") { id }
  byKey: category(key: "science") { id } byPath: category(path: ["Books", "Fiction", "Mystery"]) { id }
  commonCategoryAncestors(of: [{ key: "thrillers" }, { key: "cookery" }]) { id }
  commonPersonAncestors(of: [{ key: "ben" }, { key: "milo" }]) { id }
  connectionPath(from: { key: "ada" }, to: { key: "dev" }) { people { id } }
  categoryOutline ${outline} orgOutline ${outline} menu: categoryOutline(through: { descendants: { items: {} } }) ${outline}
  personPath(from: { key: "iris" }, to: { key: "dev" }) { label person { id } }
  kinship(of: { key: "iris" }, to: { key: "milo" }) { name }
  mutualConnections(of: [{ key: "ada" }, { key: "dev" }]) ${list}`;

const fragments = Object.fromEntries(
  Object.entries(selections).map(([type, fields]) => [type, gql(`fragment All${type} on ${type} { id ${fields} }`)]),
);
const everything = gql`
  { ${rootFields}
    allCategories: categories { nodes { ...AllCategory } }
    allPeople: people { nodes { ...AllPerson connections { edges { relationship { ...AllRelationship } } } } }
    allItems: items { nodes { ...AllItem } }
    allTypes: relationshipTypes { ...AllRelationshipType } }
  ${fragments.Category} ${fragments.Person} ${fragments.Item} ${fragments.Relationship} ${fragments.RelationshipType}
`;

export async function fill(client: ApolloClient) {
  return (await client.query<any>({ query: everything, fetchPolicy: 'network-only' })).data;
}

// Caches that were restored from one snapshot share its values, so each is turned into text only once.
const texts = new WeakMap<object, string>();

function withoutBookkeeping(value) {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const keep = (key, entry) => (key === 'writtenAt' || key === 'invalidations' ? undefined : entry);
  if (!texts.has(value)) texts.set(value, JSON.stringify(value, keep));
  return texts.get(value);
}

/** The fields that `client` still has, though a cache that was filled just now has another value. */
export function staleFields(client: ApolloClient, fresh) {
  return Object.entries<object>(client.extract() as Record<string, object>).flatMap(([id, record]) =>
    // A deleted record may stay behind, out of reach: the lists and look-ups that led to it are checked.
    id === '__META' || !fresh[id]
      ? []
      : Object.entries(record)
          .filter(([field, value]) => withoutBookkeeping(value) !== withoutBookkeeping(fresh[id][field]))
          .map(([field]) => `${id} ${field}`),
  );
}
