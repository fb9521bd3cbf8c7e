import type { Page } from 'playwright-core';
import { expectAccessible } from './accessibility';
import { button, card, expectTexts, expectTitle, idOf, useBrowser } from './browser';
import { box, choose, drawnCards, expander, mutateEach, type DrawnCard } from './charts';

const { serve, open } = useBrowser();

const wives = ['Wanda', 'Xenia', 'Yara', 'Zita', 'Ulla', 'Vita'];

/** Rex has six wives, three of them childless. His parents are cousins, so Olaf is his ancestor twice. */
const parentsOf: Record<string, string[]> = {
  Olaf: [],
  Gustav: ['Olaf'],
  Gerda: ['Olaf'],
  Father: ['Gustav'],
  Mother: ['Gerda'],
  ...Object.fromEntries(['Elder', 'Rex', 'Middle', 'Youngest'].map((name) => [name, ['Father', 'Mother']])),
  Inlaw: [],
  ...Object.fromEntries(wives.map((name) => [name, name === 'Zita' ? ['Inlaw'] : []])),
  Wim: ['Rex', 'Wanda'],
  Wilma: ['Rex', 'Wanda'],
  Walt: ['Rex', 'Wanda'],
  Xaver: ['Rex', 'Xenia'],
  Yann: ['Rex', 'Yara'],
  Nina: ['Middle'],
  Nils: ['Nina'],
};

async function openRex() {
  const server = await serve({}, { sample: false });
  const people = Object.entries(parentsOf).map(([name, parents]) => ({
    key: name,
    name,
    attributes: name === 'Nina' ? { sex: 'F' } : {},
    parents: parents.map((key) => ({ key })),
  }));
  await mutateEach(server, 'createPerson', people);
  const marriages = wives.map((key, index) => ({
    from: { key: 'Rex' },
    to: { key },
    type: 'SPOUSE',
    attributes: { marriageDate: `3 MAY ${1610 + index}` },
  }));
  await mutateEach(server, 'connect', marriages.reverse());
  const page = await open(server, `/#/people/${await idOf(server, 'person', 'Rex')}`);
  return { server, page, dialog: page.getByRole('dialog') };
}

const namesOf = (cards: DrawnCard[]) => cards.map(({ name }) => name);

function rowOf(cards: DrawnCard[], name: string) {
  const { y } = cards.find((one) => one.name === name)!;
  return namesOf(cards.filter((one) => Math.abs(one.y - y) < 2).sort((a, b) => a.x - b.x));
}

function under(cards: DrawnCard[], name: string) {
  const { x, y, width } = cards.find((one) => one.name === name)!;
  return namesOf(cards.filter((one) => one.y > y + 2 && Math.abs(one.x - x) < width / 4).sort((a, b) => a.y - b.y));
}

const focused = (page: Page) => page.evaluate<string>('document.activeElement.tagName');

test('a genealogist sees every wife over her children, picks generations, and asks how two are related', async () => {
  const { page, dialog } = await openRex();
  const cards = await drawnCards(page, 19);
  expect(rowOf(cards, 'Rex')).toEqual(['Elder', ...wives.toSpliced(3, 0, 'Rex'), 'Middle', 'Youngest']);
  expect(wives.map((name) => under(cards, name))).toEqual([['Wim', 'Wilma', 'Walt'], ['Xaver'], ['Yann'], [], [], []]);
  await expectAccessible(page);

  await page.getByRole('combobox', { name: 'Show' }).selectOption('Ancestors only');
  await page.getByLabel('Generations').selectOption('3');
  await page.reload();
  expect(namesOf(await drawnCards(page, 7))).toEqual(['Father', 'Gustav', 'Olaf', 'Mother', 'Gerda', 'Olaf', 'Rex']);
  await page.getByRole('link', { name: 'Olaf, also drawn elsewhere' }).waitFor();

  await box(page, 'Father').click();
  await expectTitle(page, 'Father');
  await page.getByRole('combobox', { name: 'Show' }).selectOption('Descendants only');
  await page.getByLabel('Generations').selectOption('1');
  expect(rowOf(await drawnCards(page, 6), 'Rex')).toEqual(['Elder', 'Rex', 'Middle', 'Youngest']);
  await expander(page, 'Middle').click();
  expect(under(await drawnCards(page, 7), 'Middle')).toEqual(['Nina']);

  await box(page, 'Rex').click();
  await expectTitle(page, 'Rex');
  await page.getByRole('link', { name: 'How related' }).click();
  for (const [other, answer, chain] of [
    ['Nina', 'Nina is Rex’s niece', ['Father', 'Mother', 'Rex', 'Middle', 'Nina']],
    ['Inlaw', 'Inlaw is Rex’s parent-in-law', ['Rex', 'Zita', 'Inlaw']],
    ['Gerda', 'Gerda is Rex’s grandparent', ['Gerda', 'Mother', 'Rex']],
  ] as const) {
    await button(page, 'Choose the other person').click();
    await choose(dialog, other);
    await button(dialog, 'Show').click();
    await expectTexts(page.locator('.chart-headline'), [answer]);
    await expectTexts(page.locator('.person-box .name'), [...chain]);
  }
  await expectAccessible(page);
});

test('a genealogist corrects and removes a person, a parent and a connection, and undoes it', async () => {
  const { server, page, dialog } = await openRex();
  const family = card(page, 'Family');

  await button(page, 'Correct').click();
  await dialog.getByLabel('Name to show').fill('Rex the Second');
  await mutateEach(server, 'updatePerson', [{ person: { key: 'Rex' }, key: 'R2' }]);
  await button(dialog, 'Save').click();
  await button(dialog, 'Save anyway').click();
  await expectTitle(page, 'Rex the Second');
  await expectTexts(page.locator('.facts code'), ['R2']);

  await button(family, 'Correct the child Wilma').click();
  await dialog.getByLabel('Kind').selectOption('ADOPTIVE');
  await expectAccessible(page);
  await button(dialog, 'Save').click();
  await box(page, 'Wilma, adoptive child').waitFor();
  await button(family, 'Correct the child Walt').click();
  await dialog.getByLabel('Place among').selectOption('First');
  await button(dialog, 'Save').click();
  await expectTexts(family.locator('a'), ['Father', 'Mother', 'Walt', 'Wim', 'Wilma', 'Xaver', 'Yann']);
  expect(under(await drawnCards(page, 19), 'Wanda')).toEqual(['Walt', 'Wim', 'Wilma']);

  // A correction that would make a loop keeps the old parent.
  await button(family, 'Correct the parent Mother').click();
  await choose(dialog, 'Yann');
  await button(dialog, 'Save').click();
  await dialog.getByText('That would make a loop').waitFor();
  await choose(dialog, 'Inlaw');
  await button(dialog, 'Save').click();
  await box(page, 'Elder, half-sibling').waitFor();
  await button(family, 'Remove the parent Inlaw').click();
  await box(page, 'Inlaw').waitFor({ state: 'detached' });
  await button(family, 'Remove the parent Inlaw').waitFor({ state: 'detached' });
  expect(await focused(page)).not.toBe('BODY');
  await page.keyboard.press('Control+z');
  await page.keyboard.press('Control+z');
  await box(page, 'Mother').waitFor();

  await button(page, 'Correct the connection with Vita').click();
  await choose(dialog, 'Nina');
  await button(dialog, 'Save').click();
  await box(page, 'Nina, married 1615').waitFor();
  await button(page, 'Remove the connection with Ulla').click();
  await box(page, 'Ulla').waitFor({ state: 'detached' });
  await button(page, 'Undo').click();
  await box(page, 'Ulla, married 1614').waitFor();

  await button(page, 'Delete').click();
  await button(dialog, 'Delete').click();
  await page.getByText('Choose a person').waitFor();
  expect(await focused(page)).not.toBe('BODY');
  await page.keyboard.press('Control+z');
  await expectTitle(page, 'Rex the Second');
  expect(rowOf(await drawnCards(page, 19), 'Elder').slice(1, 8)).toEqual([
    ...wives.slice(0, 3),
    'Rex the Second',
    'Zita',
    'Ulla',
    'Nina',
  ]);
});
