import { useDatabase } from './support';

const db = useDatabase();
const TREE = 'Yard(Pots(Clay) Bulbs) Shed';

test.each([
  [
    'a.md',
    '---\ntitle: Stock\n---\n# Yard\nSome words.\n## *Pots*\n#### Clay\n```\n# not a heading\n```\n## Bulbs\n# Shed',
  ],
  ['a.md', 'Yard\n====\n1. [Pots](https://example.com) - Round\n   - Clay\n2. Bulbs\n\nShed\n===='],
  ['a.md', '- Yard\n - Pots\n  - Clay\n - Bulbs\n- Shed'],
  ['a.txt', '# Yard\n## Pots\n- Clay\n## Bulbs\n# Shed'],
  [
    'a.txt',
    '.\n├── Yard\n│\u00a0\u00a0 ├── Pots\n│\u00a0\u00a0 │\u00a0\u00a0 └── Clay\n│\u00a0\u00a0 └── Bulbs\n└── Shed\n\n3 directories, 2 files',
  ],
  ['a.txt', 'Yard/\n|-- Pots/\n|   `-- Clay\n`-- Bulbs\nShed'],
  ['a.txt', 'Folder PATH listing\nC:.\n+---Yard\n|   +---Pots\n|   |       Clay\n|   |\n|   \\---Bulbs\n\\---Shed'],
  ['a.yaml', '- name: Yard\n  children:\n    - {name: Pots, children: [Clay]}\n    - Bulbs\n- name: Shed'],
  ['a.txt', 'Yard:\n  - Pots:\n      - Clay\n  - Bulbs\nShed:'],
  [
    'a.json',
    '[{"name":"Yard","groups":[{"name":"Pots","classes":[{"name":"Clay"}]},{"name":"Bulbs"}]},{"name":"Shed"}]',
  ],
])('%s: %j', async (name, content) => {
  expect((await db.import('categories', content, { name })).warnings).toEqual([]);
  expect(await db.tree()).toBe(TREE);
  expect((await db.import('categories', content, { name })).changes).toEqual([]);
});

describe('YAML', () => {
  const load = (content: string) => db.import('categories', content, { name: 'a.yml' });

  test('keeps the spelling of codes and the digits of numbers, and merges', async () => {
    await load('- &a {id: 007, name: A, on: 2020-01-02, n: 0.12345678901234567890}\n- {<<: *a, id: 1.10, name: B}');
    expect(await db.tree()).toBe('A=007 B=1.10');
    expect(await db.column('select distinct attributes::text from stemma_category')).toEqual([
      '{"n": 0.12345678901234567890, "on": "2020-01-02"}',
    ]);
  });

  const bomb = [...'bcdefghij'].map((name, at) => `${name}: &${name} [${`*${'abcdefghi'[at]},`.repeat(9)}]`).join('\n');
  test.each([
    ['- name: A\n name: B', 'Line 2: this is not valid YAML'],
    ['- name: A\n  name: B', 'Line 2: the key "name" is there twice'],
    ['&a {name: A, children: [*a]}', 'the alias "a"'],
    [`a: &a [x]\n${bomb}`, 'more than a million values'],
  ])('refuses %j', (content, message) => expect(load(content)).rejects.toThrow(message));
});

test('OBO gives terms under their is_a, and skips obsolete ones', async () => {
  const obo = String.raw`format-version: 1.2
[Term]
id: Y:3
name: planter
def: "A \"big\" pot." [Y:me]
synonym: "tub" EXACT []
is_a: Y:2 {source="me"} ! pot
is_a: Y:1

[Term]
id: Y:1
name: yard thing
[Term]
id: Y:2
name: pot
[Term]
id: Y:4
is_obsolete: true
[Typedef]
id: part_of
name: part of`;
  const { warnings, reading } = await db.import('categories', obo, { name: 'a.txt' });
  expect([warnings, reading.at(-1)]).toEqual([[], '1 obsolete term skipped']);
  expect(await db.tree()).toBe('yard thing=Y:1(planter=Y:3) pot=Y:2(planter=Y:3)');
  expect(await db.parentsOf('Y:3')).toEqual(['Y:2', 'Y:1']);
  expect(await db.attributesOf('category', 'Y:3')).toEqual({ def: 'A "big" pot.', synonym: ['tub'] });
});

describe('SKOS', () => {
  const turtle = `@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix : <urn:y:> .
    :all a s:ConceptScheme ; s:prefLabel "All"@en ; s:hasTopConcept :1 .
    :3 a s:Concept ; s:prefLabel "Bulbs"@en-GB ; s:broader :1 .
    :1 s:prefLabel "Hof"@de, "Yard"@en ; s:narrower :2, :3 ; s:altLabel "Court"@en, "Platz"@de ;
       s:definition """Open
ground"""@en .
    :2 a s:Concept ; xl:prefLabel [ xl:literalForm "Pots"@en ], [ xl:literalForm "Töpfe"@de ] .`;
  const load = (content: string, language?: string) => db.import('categories', content, { name: 'a.txt', language });

  test('gives concepts, with English labels by default', async () => {
    expect((await load(turtle)).warnings).toEqual([]);
    expect(await db.tree()).toBe('Yard=urn:y:1(Pots=urn:y:2 Bulbs=urn:y:3)');
    expect(await db.attributesOf('category', 'urn:y:1')).toEqual({
      altLabel: ['Court'],
      definition: 'Open\nground',
      labels: { de: 'Hof', en: 'Yard' },
    });
    expect((await load(turtle)).changes).toEqual([]);
  });

  test('--language chooses the labels, and they come back from an export', async () => {
    expect((await load(turtle, 'de')).warnings).toEqual([
      '3: "urn:y:3" has no label in "de"; the one in "en-gb" is used.',
    ]);
    expect(await db.tree({ keys: false })).toBe('Hof(Töpfe Bulbs)');
    const exported = await db.export('categories', { format: 'skos', language: 'de' });
    expect(exported).toContain('skos:prefLabel "Hof"@de, "Yard"@en');
    expect(await load(exported)).toMatchObject({ changes: [], warnings: [] });
    await expect(load(turtle, 'fi')).rejects.toThrow('The file has de, en, en-gb');
  });

  test('bad Turtle is refused with its line', () =>
    expect(load(`${turtle}\n:4 a zz:Concept .`)).rejects.toThrow('Line 8: this is not valid Turtle'));
});
