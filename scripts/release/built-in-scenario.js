// What is stored in the built-in model, and what is asked of it. Names sort alike by code point and by language.

const PAGE = 'totalCount pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';
const RECORD = 'id key name attributes version createdAt updatedAt';
const CHANGE = 'action nodeId nodeType relatedIds link actor';
const list = (field, more = '') => `${field} { ${PAGE} edges { cursor ${more} node { id } } }`;
const HISTORY = `history { totalCount nodes { cursor at before after ${CHANGE} } }`;
const write = (field, input, selection = '__typename') => `mutation { ${field}(input: { ${input} }) { ${selection} } }`;

exports.fill = [
  write(
    'createCategory',
    `key: "shop", name: "Shop", attributes: { note: "tab\\t, line\\n\\\\.\\n, 'quote', 木", sizes: [1, 2.5, null] }, children: [
      { key: "tools", name: "Tools", children: [{ key: "saws", name: "Saws" }, { key: "drills", name: "Drills" }] },
      { key: "garden", name: "Garden", children: [{ key: "hoses", name: "Hoses" }] },
      { key: "old", name: "Old", children: [{ name: "Rakes" }] }]`,
  ),
  write('createCategory', 'key: "sale", name: "Sale", position: { index: 0 }'),
  write('createCategory', 'key: "lamps", name: "Lamps", parent: { key: "shop" }, position: { index: 1 }'),
  write('addCategoryParent', 'category: { key: "saws" }, parent: { key: "garden" }, primary: true'),
  write('moveCategory', 'category: { key: "hoses" }, to: { key: "sale" }'),
  write('updateCategory', 'category: { key: "lamps" }, name: "Lights", attributes: { volts: 230 }'),
  write('deleteCategory', 'category: { key: "old" }, strategy: PROMOTE'),
  write('createItem', 'key: "one", name: "Volume one", categories: [{ key: "saws" }, { key: "sale" }]'),
  write('createItem', 'key: "two", name: "Volume two", previous: { key: "one" }, categories: [{ key: "drills" }]'),
  write('createItem', 'key: "atlas", name: "Atlas", previous: { key: "one" }, categories: [{ key: "tools" }]'),
  write('createPerson', 'key: "mo", firstName: "Mo", lastName: "Reed"'),
  write('createPerson', 'key: "jo", name: "Jo Reed", manager: { key: "mo" }'),
  write('createPerson', 'key: "al", name: "Al Reed", parents: [{ key: "mo" }, { key: "jo" }], manager: { key: "jo" }'),
  write('createPerson', 'key: "zoe", name: "Zoë Hill", manager: { key: "mo" }'),
  write('addParents', 'person: { key: "zoe" }, parents: [{ key: "mo" }], kind: ADOPTIVE'),
  write('createRelationshipType', 'name: "SOLD", inverseName: "BOUGHT", repeatable: true'),
  write('connect', 'from: { key: "mo" }, to: { key: "jo" }, type: "SPOUSE"'),
  write('connect', 'from: { key: "al" }, to: { key: "zoe" }, type: "FRIEND"'),
  write('connect', 'from: { key: "zoe" }, to: { key: "mo" }, type: "SOLD", attributes: { price: 12.5 }'),
];

exports.reads = [
  `{ categories { nodes { ${RECORD} depth cascadeCount parent { id } path { id } ${list('parents')} ${list('children')} } } }`,
  `{ category(key: "saws") { ${list('ancestors', 'distance')} ${list('siblings')} ${list('items')} ${HISTORY} } }`,
  `{ category(path: ["Shop"]) { ${list('descendants', 'distance')} ${list('items(deep: true)')} } }`,
  `{ items { nodes { ${RECORD} previous { id } next { id } ${list('series')} ${list('categories')} } } }`,
  `{ people { nodes { ${RECORD} firstName lastName manager { id } ${list('parents', 'kind')} ${list('allReports', 'distance')}
    connections { edges { cursor direction label relationship { id attributes version createdAt type { id } } } } } } }`,
  `{ person(key: "zoe") { ${HISTORY} } }`,
  '{ relationshipTypes { id name inverseName description symmetric repeatable attributesSchema } }',
  '{ connectionPath(from: { key: "al" }, to: { key: "jo" }) { people { id } relationships { id } } }',
  '{ commonCategoryAncestors(of: [{ key: "saws" }, { key: "drills" }]) { id } }',
  '{ named: categories(filter: { name: "ill" }) { nodes { id } } with: categories(filter: { attributes: { volts: 230 } }) { nodes { id } } }',
  `{ changes(first: 100) { ${PAGE} nodes { cursor at before after ${CHANGE} node { id } } } }`,
];

/** `%` stands for the paging arguments. */
exports.lists = [
  'categories(%)',
  'categories(%, orderBy: NAME_ASC)',
  'people(%, orderBy: NAME_DESC)',
  'rootCategories(%)',
  'category(key: "shop") { children(%)',
  'category(key: "shop") { children(%, orderBy: NAME_ASC)',
  'category(key: "shop") { descendants(%)',
  'category(key: "shop") { items(%, deep: true)',
  'category(key: "saws") { parents(%)',
  'category(key: "saws") { ancestors(%)',
  'category(key: "saws") { history(%)',
  'item(key: "one") { series(%)',
  'person(key: "mo") { reports(%)',
  'person(key: "mo") { connections(%)',
  'changes(%)',
];

exports.writes = [
  write(
    'createCategory',
    'name: "Paint", parent: { key: "shop" }, position: { index: 2 }',
    'category { id parent { children { nodes { name } } } }',
  ),
  write('updateCategory', 'category: { key: "lamps" }, name: "Bulbs", expectedVersion: 2', 'category { version }'),
  write('createItem', 'name: "Index", previous: { key: "one" }', 'item { id series { nodes { name } } }'),
  write('createPerson', 'name: "Bo Hill", parents: [{ key: "zoe" }]', 'person { id ancestors { nodes { name } } }'),
  write('connect', 'from: { key: "jo" }, to: { key: "al" }, type: "BOUGHT"', 'relationship { id from { name } }'),
  // Each of these is refused, with another code.
  write('moveCategory', 'category: { key: "shop" }, to: { key: "saws" }'),
  write('moveCategory', 'category: { key: "nothing" }'),
  write('createCategory', 'name: " "'),
  write('createCategory', 'name: "Shop", key: "shop"'),
  write('addParents', 'person: { key: "al" }, parents: [{ key: "zoe" }]'),
  write('connect', 'from: { key: "jo" }, to: { key: "mo" }, type: "SPOUSE"'),
  write('deleteCategory', 'category: { key: "shop" }'),
  write('deleteRelationshipType', 'type: "SOLD"'),
  write('updateCategory', 'category: { key: "lamps" }, name: "Late", expectedVersion: 1'),
];

const post = (query, token = 'writer') => ({
  path: '/graphql',
  method: 'POST',
  headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
  body: JSON.stringify({ query }),
});
const get = (path, accept = '*/*') => ({ path, headers: { accept, authorization: 'Bearer writer' } });

/** Sent to a server with these settings. They reach every route, and every code that refuses a request as a whole. */
exports.environment = { STEMMA_TOKEN: 'writer', STEMMA_READ_TOKEN: 'reader', STEMMA_MAX_ALIASES: '3' };
exports.requests = [
  ...['/healthz', '/readyz', '/metrics', '/access', '/nothing'].map((path) => get(path)),
  ...['/', '/graphql'].map((path) => get(path, 'text/html')),
  get('/graphql?query={__typename}'),
  { path: '/graphql', method: 'OPTIONS' },
  post('{ __typename }'),
  { ...post('{ __typename }'), path: '/graphql/' },
  { ...post(''), body: '{' },
  post('{'),
  post('{ nothing }'),
  post('query A { __typename } query B { __typename }'),
  post('{ a: __typename b: __typename c: __typename d: __typename }'),
  post('{ __typename }', 'stranger'),
  post(write('createCategory', 'name: "New"'), 'reader'),
];
