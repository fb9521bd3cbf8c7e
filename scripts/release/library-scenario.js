// What is stored in the tables of library-model.ts, and what is asked of them. Titles sort alike by code point and by
// language.

const list = (field, node = 'id', more = '') => `${field} { totalCount edges { cursor ${more} node { ${node} } } }`;
const CHANGE = 'cursor at action nodeId nodeType relatedIds link before after actor';
const FOLDERS =
  'folders { nodes { slug title revision details children { nodes { slug } } targets { nodes { slug } } } }';
const TOPICS = 'topTopics { nodes { code } } topics { nodes { code main { code } narrower { nodes { code } } } }';

/** Rows that the tables hold before the guards go in. */
exports.seed = `
  insert into folder (slug, title, parent_id, details) values
    ('home', 'Home', null, '{}'), ('work', 'Work', 1, '{"shared": true}'), ('music', 'Music', 1, '{}'),
    ('taxes', 'Taxes', 2, '{}'), ('stick', 'Stick', null, '{}'), ('drafts', 'Drafts', 2, '{}'), ('bin', 'Bin', 5, '{}');
  insert into "Word List".topic values ('art'), ('maths'), ('music'), ('harmony'), ('rhythm');
  insert into "Word List".topic_link (broader_code, narrower_code) values ('art', 'music'), ('music', 'harmony');
  insert into lesson (previous_id) values (null), (1), (2), (null);`;

exports.fill = [
  'mutation { addFolder(title: "Photos", into: "home") { id } }',
  'mutation { moveFolder(record: { key: "drafts" }, to: { key: "home" }, position: { index: 1 }) { __typename } }',
  'mutation { renameFolder(key: "music", title: "Albums", revision: 1) { id } }',
  'mutation { linkTopic(record: { id: "harmony" }, parent: { id: "maths" }, sense: "part of") { __typename } }',
  'mutation { moveLesson(record: { id: "4" }, previous: { id: "1" }) { __typename } }',
  'mutation { addShortcut(origin: { key: "home" }, target: { key: "taxes" }, values: { label: "due" }) { __typename } }',
  'mutation { addShortcut(origin: { key: "home" }, target: { key: "stick" }, values: { label: "usb" }) { __typename } }',
];

exports.reads = [
  `{ folders { nodes { id slug title details revision editedAt depth cascadeCount parent { id } path { id }
    isAncestorOf(folder: { key: "taxes" }) ${list('children')} ${list('siblings')} ${list('ancestors', 'id', 'distance')} } } }`,
  `{ folder(key: "home") { ${list('descendants', 'id', 'distance')} ${list('shortcuts', 'id label')} ${list('targets')} } }`,
  `{ folder(key: "taxes") { ${list('backlinks')} ${list('sources')} } }`,
  `{ folder(key: "music") { history { nodes { ${CHANGE} } } } }`,
  `{ ${list('topFolders')} commonFolders(of: [{ key: "taxes" }, { key: "music" }]) { id } }`,
  '{ folders(filter: { name: "AXE" }) { totalCount nodes { title } } }',
  '{ folders(filter: { attributes: { shared: true } }) { nodes { title } } }',
  '{ folders(orderBy: NAME_ASC) { nodes { title } } }',
  '{ folder(key: "home") { descendants(filter: { name: "s" }, orderBy: NAME_DESC) { nodes { title } } } }',
  `{ topics { nodes { code main { code } ${list('broader', 'code', 'sense')} ${list('above', 'code', 'distance')} } } }`,
  `{ topTopics { nodes { code ${list('narrower', 'code')} ${list('below', 'code')} } } }`,
  `{ lessons { nodes { id previous { id } next { id } ${list('course')} } } }`,
  `{ changes { totalCount nodes { ${CHANGE} } } }`,
];

/** `%` stands for the paging arguments. */
exports.lists = [
  'folders(%)',
  'folders(%, orderBy: NAME_ASC)',
  'folder(key: "home") { children(%)',
  'folder(key: "home") { children(%, orderBy: NAME_ASC)',
  'folder(key: "home") { descendants(%)',
  'folder(key: "home") { shortcuts(%)',
  'topTopics(%)',
  'topic(id: "harmony") { broader(%)',
  'changes(%)',
];

exports.writes = [
  'mutation { addFolder(title: "Bills", into: "work") { id title parent { slug } } }',
  'mutation { renameFolder(key: "music", title: "Songs", revision: 2) { title revision details } }',
  'mutation { moveFolder(record: { key: "bin" }, to: { key: "home" }, position: { after: { key: "photos" } }) { oldParent { slug } } }',
  'mutation { addShortcut(origin: { key: "bin" }, target: { key: "music" }, values: { label: "a" }) { link { id } } }',
  'mutation { relabelShortcut(id: "1", values: { label: "paid" }) { link { label } } }',
  'mutation { removeShortcut(origin: { key: "home" }, target: { key: "stick" }) { deletedIds } }',
  'mutation { deleteFolder(record: { key: "work" }, strategy: PROMOTE) { deletedIds parents { slug } } }',
  'mutation { dropFolder(key: "drafts") }',
  `{ ${FOLDERS} }`,
  'mutation { linkTopic(record: { id: "rhythm" }, parent: { id: "music" }, position: { index: 0 }) { newParent { code } } }',
  'mutation { linkTopic(record: { id: "rhythm" }, parent: { id: "maths" }, primary: true) { record { main { code } } } }',
  'mutation { unlinkTopic(record: { id: "music" }, parent: { id: "art" }) { oldParent { code } } }',
  'mutation { moveTopic(record: { id: "maths" }, to: { id: "art" }) { newParent { code } } }',
  'mutation { deleteTopic(record: { id: "art" }, strategy: DETACH) { deletedIds } }',
  `{ ${TOPICS} }`,
  `mutation @atomic { moveLesson(record: { id: "1" }, previous: { id: "3" }) { record { course { nodes { id } } } }
    deleteLesson(record: { id: "2" }) { deletedIds } }`,
  '{ lessons { nodes { id next { id } } } }',
  // Each of these is refused.
  'mutation { moveFolder(record: { key: "home" }, to: { key: "taxes" }) { __typename } }',
  'mutation { linkTopic(record: { id: "music" }, parent: { id: "harmony" }) { __typename } }',
  'mutation { linkTopic(record: { id: "harmony" }, parent: { id: "rhythm" }) { __typename } }',
  'mutation { addShortcut(origin: { key: "bin" }, target: { key: "music" }, values: { label: "a" }) { __typename } }',
  'mutation { renameFolder(key: "music", title: "Late", revision: 1) { id } }',
  'mutation { deleteFolder(record: { key: "home" }) { deletedIds } }',
];
