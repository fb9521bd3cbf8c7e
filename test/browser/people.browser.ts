import type { Page } from 'playwright-core';
import { expectAccessible } from './accessibility';
import { button, card, expectTexts, expectTitle, idOf, useBrowser } from './browser';
import { box, choose, expander, mutateEach } from './charts';

const { serve, open } = useBrowser();

const topOf = async (page: Page, name: string) => (await box(page, name).locator('rect').boundingBox())!.y;

async function openPerson(key: string, view = '') {
  const server = await serve();
  const page = await open(server, `/#/people/${await idOf(server, 'person', key)}${view}`);
  return { server, page, dialog: page.getByRole('dialog') };
}

test('search leads to a family tree, an org chart and a connection graph, which expand', async () => {
  const page = await open(await serve(), '/#/people');
  await page.getByLabel('Search people').fill('lina');
  await expectTexts(page.locator('.results .name'), ['Lina Inkwater']);
  await page.keyboard.press('Enter');
  await box(page, 'Felix').waitFor();
  expect(await box(page, 'Hazel').count()).toBe(0);
  await expander(page, 'Felix Quillfeather').click();
  await box(page, 'Hazel').waitFor();
  expect(await topOf(page, 'Hazel')).toBeLessThan(await topOf(page, 'Felix'));
  expect(await topOf(page, 'Felix')).toBeLessThan(await topOf(page, 'Ada'));
  expect(await topOf(page, 'Lina')).toBeCloseTo(await topOf(page, 'Milo'), -1);

  await box(page, 'Ada').click();
  await expectTitle(page, 'Ada Quillfeather');
  await page.getByRole('link', { name: 'Org chart', exact: true }).click();
  await box(page, 'Esme').waitFor();
  expect(await topOf(page, 'Cleo')).toBeLessThan(await topOf(page, 'Esme'));

  await page.getByRole('link', { name: 'Connections' }).click();
  // One of the friendships is between two of Ada's friends.
  await expectTexts(page.locator('.chart-facts'), ['5 people · 5 connections']);
  expect((await page.locator('.line-label').allTextContents()).sort()).toEqual([
    'follows',
    'friend',
    'friend',
    'friend',
    'spouse',
  ]);
  await expectAccessible(page);
  await expander(page, 'Ben Puddlewick').press('Enter');
  await box(page, 'Dev').waitFor();
  await button(page, 'Collapse').click();
  await box(page, 'Dev').waitFor({ state: 'detached' });
});

test('the path between two people has its own URL, and so has each connection on it', async () => {
  const { page, dialog } = await openPerson('sam', '/path');
  await button(page, 'Choose the other person').click();
  await choose(dialog, 'Esme');
  await button(dialog, 'Show').click();
  await box(page, 'Esme').waitFor();
  await page.reload();
  await expectTexts(page.locator('.person-box .name'), ['Sam Inkwater', 'Ada Quillfeather', 'Esme Larkwhistle']);
  const steps = page.locator('a > .line-label');
  await expectTexts(steps, ['spouse', 'follows']);
  await steps.first().click();
  await expectTexts(card(page, 'Attributes').locator('dt, dd'), ['since', '2010']);
  await card(page, 'History').getByText('Created').waitFor();
  await expectAccessible(page);
  await button(page, 'Remove').click();
  await card(page, 'Connections').waitFor();
  await button(page, 'Undo').click();
  await card(page, 'Connection: spouse').waitFor();
});

test('add a person, a parent and a connection', async () => {
  const { server, page, dialog } = await openPerson('ada');
  await button(page, 'New').click();
  await dialog.getByLabel('First name').fill('Nora');
  await button(dialog, 'Add').click();
  await expectTitle(page, 'Nora');
  expect(await page.evaluate('document.activeElement.tagName')).not.toBe('BODY');

  await button(page, 'Add parent').click();
  await dialog.getByRole('radio', { name: 'Cleo' }).check();
  await dialog.getByLabel('Kind').selectOption('ADOPTIVE');
  await button(dialog, 'Add').click();
  await box(page, 'Cleo Marblefern, born 1990, adoptive parent').waitFor();

  await button(page, 'Add connection').click();
  await dialog.getByRole('radio', { name: 'Dev' }).check();
  await dialog.getByLabel('Type').selectOption('FOLLOWED_BY');
  await dialog.getByLabel('Attributes').fill('{ since');
  await button(dialog, 'Connect').click();
  await dialog.getByText('The attributes are not JSON').waitFor();
  await dialog.getByLabel('Attributes').fill('{ "since": 2024, "ref": 750727362669608961 }');
  await button(dialog, 'Connect').click();
  await expectTexts(card(page, 'Connections').getByRole('link'), ['Dev Copperkettle', 'followed by']);
  await card(page, 'History').getByText('Connection with Dev Copperkettle added').waitFor();
  expect(await server.sql(`select attributes from stemma_relationship where attributes ? 'ref'`)).toEqual([
    { attributes: { since: 2024, ref: '750727362669608961' } },
  ]);
});

test('changes made elsewhere are drawn, down to the deletion of the person on show', async () => {
  const { server, page } = await openPerson('ada');
  await box(page, 'Milo').waitFor();
  await server.data('mutation { createPerson(input: { name: "Baby", parents: [{ key: "ada" }] }) { __typename } }');
  await box(page, 'Baby').waitFor();
  await server.data('mutation { deletePerson(input: { person: { key: "milo" } }) { __typename } }');
  await box(page, 'Milo').waitFor({ state: 'detached' });
  await server.data('mutation { deletePerson(input: { person: { key: "ada" } }) { __typename } }');
  await expectTexts(page.locator('main h2'), ['This person does not exist']);
});

test('long lists of children and reports open to their end', async () => {
  const server = await serve();
  const milo = { key: 'milo' };
  const people = Array.from({ length: 27 }, (_, index) => ({
    name: `Number ${index}`,
    parents: [milo],
    manager: milo,
  }));
  await mutateEach(server, 'createPerson', people);
  const page = await open(server, `/#/people/${await idOf(server, 'person', 'milo')}`);
  for (const title of ['Family', 'Reporting lines']) {
    await button(card(page, title), 'and 7 more').click();
    await card(page, title).getByRole('link', { name: 'Number 26' }).waitFor();
  }
});
