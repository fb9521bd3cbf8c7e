interface SampleMutation {
  field: string;
  input: object;
}

const ref = (key: string): { key: string } => ({ key });
const refs = (...keys: string[]): { key: string }[] => keys.map(ref);

/** A category's key is its name in lower case, with hyphens. */
function category(name: string, ...children: (string | object)[]): object {
  return {
    key: name.toLowerCase().replaceAll(' ', '-'),
    name,
    children: children.map((child) => (typeof child === 'string' ? category(child) : child)),
  };
}

const categories = [
  category(
    'Books',
    category(
      'Fiction',
      category('Science Fiction', 'Space Opera', 'Time Travel'),
      category('Mystery', 'Detective Stories', 'Thrillers'),
      'Fantasy',
      'Historical Fiction',
    ),
    category(
      'Non-fiction',
      category('Science', 'Astronomy', 'Biology', 'Mathematics'),
      category('History', 'Ancient History', 'Maritime History'),
      'Cookery',
    ),
  ),
  category('Games', category('Board Games', 'Strategy Games', 'Family Games'), 'Card Games', 'Puzzles'),
];

function item(key: string, name: string, price: number, categoryKeys: string[], previous?: string): object {
  return { key, name, attributes: { price }, categories: refs(...categoryKeys), previous: previous && ref(previous) };
}

const items = [
  item('voyage-1', 'The Long Voyage: Departure', 9.5, ['science-fiction']),
  item('voyage-2', 'The Long Voyage: Drift', 9.5, ['science-fiction'], 'voyage-1'),
  item('voyage-3', 'The Long Voyage: Landfall', 11, ['science-fiction'], 'voyage-2'),
  item('tuesday', 'Next Tuesday, Again', 8, ['time-travel']),
  item('teapot', 'The Case of the Cold Teapot', 7.5, ['detective-stories']),
  item('mapmaker', "The Mapmaker's Alibi", 12, ['historical-fiction', 'mystery']),
  item('moons', 'A Pocket Guide to Small Moons', 15, ['astronomy']),
  item('knots', 'Knots, Tides and Biscuits', 21, ['maritime-history', 'cookery']),
  item('orchards', 'Rival Orchards', 34, ['strategy-games', 'family-games']),
  item('riddles', 'Ninety-nine Number Riddles', 6, ['puzzles', 'mathematics']),
];

/** A person's key is their first name in lower case. */
function person(name: string, born: number, links: { parents?: string[]; manager?: string } = {}): object {
  const [firstName, lastName] = name.split(' ');
  return {
    key: firstName.toLowerCase(),
    firstName,
    lastName,
    attributes: { born },
    parents: refs(...(links.parents ?? [])),
    manager: links.manager && ref(links.manager),
  };
}

const people = [
  person('Hazel Quillfeather', 1931),
  person('Otto Quillfeather', 1929),
  person('Iris Thistledown', 1934),
  person('Felix Quillfeather', 1957, { parents: ['hazel', 'otto'] }),
  person('Greta Thistledown', 1959, { parents: ['iris'] }),
  person('Ada Quillfeather', 1984, { parents: ['greta', 'felix'] }),
  person('Jonas Quillfeather', 1987, { parents: ['greta', 'felix'] }),
  person('Sam Inkwater', 1983),
  person('Lina Inkwater', 2012, { parents: ['ada', 'sam'] }),
  person('Milo Inkwater', 2015, { parents: ['ada', 'sam'] }),
  person('Ben Puddlewick', 1986, { manager: 'ada' }),
  person('Cleo Marblefern', 1990, { manager: 'ada' }),
  person('Dev Copperkettle', 1995, { manager: 'ben' }),
  person('Esme Larkwhistle', 1998, { manager: 'cleo' }),
];

function connection(from: string, type: string, to: string, attributes?: object): object {
  return { from: ref(from), to: ref(to), type, attributes };
}

const connections = [
  connection('ada', 'FRIEND', 'ben', { since: 2009 }),
  connection('cleo', 'FRIEND', 'ada', { since: 2016 }),
  connection('cleo', 'FRIEND', 'ben', { since: 2018 }),
  connection('ben', 'FRIEND', 'dev'),
  connection('dev', 'FRIEND', 'esme'),
  connection('ada', 'SPOUSE', 'sam', { since: 2010 }),
  connection('felix', 'SPOUSE', 'greta', { since: 1982 }),
  connection('hazel', 'SPOUSE', 'otto', { since: 1954 }),
  connection('esme', 'FOLLOWS', 'ada'),
];

/** An invented bookshop, its staff and one family, as mutations in the order in which they must run. */
export const sampleMutations: SampleMutation[] = [
  ...categories.map((input) => ({ field: 'createCategory', input })),
  { field: 'addCategoryParent', input: { category: ref('historical-fiction'), parent: ref('history') } },
  ...items.map((input) => ({ field: 'createItem', input })),
  ...people.map((input) => ({ field: 'createPerson', input })),
  ...connections.map((input) => ({ field: 'connect', input })),
];
