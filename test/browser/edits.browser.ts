import type { Page } from 'playwright-core';
import { expectAccessible } from './accessibility';
import { button, card, expectTexts, expectTitle, idOf, message, row, rowsAt, useBrowser } from './browser';

const { serve, open } = useBrowser();

async function openRecord(field: 'category' | 'item', key: string) {
  const server = await serve();
  const page = await open(server, `/#/${field === 'item' ? 'items' : 'categories'}/${await idOf(server, field, key)}`);
  await page.locator('.history li').first().waitFor();
  return { server, page, dialog: page.getByRole('dialog') };
}

const focusIsIn = (page: Page, selector: string) => page.locator(`:is(${selector}):focus-within`).waitFor();

test("a rename does not overwrite a colleague's until the user has seen theirs", async () => {
  const { server, page, dialog } = await openRecord('category', 'games');
  const stored = async () => server.sql(`select name, key from stemma_category where key in ('games', 'play')`);
  await button(page, 'Rename').click();
  await dialog.getByLabel('Name').fill('Toys');
  await server.sql(`update stemma_category set name = 'Play', key = 'play' where key = 'games'`);
  await row(page, 'Play').waitFor({ state: 'attached' });
  await button(dialog, 'Rename').click();
  await dialog.getByText('Someone else changed this record').waitFor();
  await dialog.getByText('Renamed from “Games” to “Play”; changed key').waitFor();
  expect(await stored()).toEqual([{ name: 'Play', key: 'play' }]);
  await expectAccessible(page);

  await button(dialog, 'Rename anyway').click();
  await expectTitle(page, 'Toys');
  expect(await stored()).toEqual([{ name: 'Toys', key: 'play' }]);
});

test('Ctrl+Z goes back step by step and redoes, and the focus survives adding and deleting', async () => {
  const { page, dialog } = await openRecord('category', 'puzzles');
  await button(page, 'Add subcategory').press('Enter');
  await page.keyboard.type('Mazes\n');
  await expectTitle(page, 'Mazes');
  await focusIsIn(page, 'main');
  // The tree reveals the new record a moment after its page has opened, and makes it the current row.
  await page.locator('[role=treeitem][tabindex="0"]', { hasText: 'Mazes' }).waitFor();

  await row(page, 'Board Games').press('Delete');
  await dialog.getByLabel('Delete them too').check();
  await button(dialog, 'Delete 3 categories').click();
  await expectTexts(rowsAt(page, 2), ['Card Games', 'Puzzles']);
  await expectTexts(page.locator('[role=treeitem]:focus .name'), ['Card Games']);

  await page.keyboard.press('Control+z');
  await page.keyboard.press('Control+z');
  await expectTitle(page, 'Puzzles');
  await expectTexts(page.locator('[role=treeitem] .name'), ['Books', 'Games', 'Board Games', 'Card Games', 'Puzzles']);
  await page.keyboard.press('Control+z');
  await message(page).getByText('There is nothing to undo').waitFor();
  await page.keyboard.press('Control+Shift+z');
  await expectTitle(page, 'Mazes');
});

test('a record that is revealed late leaves the keyboard on the row where the user is', async () => {
  const { server, page } = await openRecord('category', 'games');
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await row(page, 'Games').waitFor();
  await page.route('**/graphql', (route) => held.then(() => route.continue()).catch(() => {}));
  await page.evaluate(`location.hash = '/categories/${await idOf(server, 'category', 'fantasy')}'`);
  await row(page, 'Games').focus();
  release();
  await page.locator('[role=treeitem][aria-selected=true]', { hasText: 'Fantasy' }).waitFor();
  await page.keyboard.press('ArrowUp');
  await expectTexts(page.locator('[role=treeitem]:focus .name'), ['Non-fiction']);
});

test('a number that JavaScript would round keeps its digits, wherever it is typed', async () => {
  const { server, page, dialog } = await openRecord('category', 'games');
  const typed = { whole: '750727362669608961', part: '0.12345678901234567890123', list: '[1.5, 750727362669608961]' };
  await button(card(page, 'Attributes'), 'Edit').click();
  for (const [name, text] of Object.entries(typed)) {
    await dialog.getByLabel('Name of attribute').last().fill(name);
    await dialog.getByLabel(`Value of ${name}`).fill(text);
  }
  await button(dialog, 'Save').click();
  await dialog.waitFor({ state: 'detached' });
  expect((await server.data('{ category(key: "games") { attributes } }')).category.attributes).toEqual({
    ...typed,
    list: [1.5, typed.whole],
  });
});

test('an item is taken out of a category, placed in a series and deleted', async () => {
  const { page, dialog } = await openRecord('item', 'knots');
  await button(page, 'Take out of Cookery').press('Enter');
  await expectTexts(card(page, 'Categories').getByRole('link'), ['Maritime History']);
  await focusIsIn(page, '.card[aria-label=Categories]');
  await button(page, 'Place').click();
  await dialog.getByLabel('The Long Voyage: Landfall').check();
  await expectAccessible(page);
  await button(dialog, 'Place').click();
  await card(page, 'Series').getByText('Part 4 · this item').waitFor();
  await expectAccessible(page);

  await button(page, 'Delete').click();
  await page.getByText('9 items').waitFor();
  await focusIsIn(page, 'main');
  await button(message(page), 'Undo').click();
  await card(page, 'Series').getByText('Part 4 · this item').waitFor();
});

test("the list of commits reverts anyone's, and says what stands in the way", async () => {
  const server = await serve();
  await server.sql(`update stemma_category set name = 'Play' where key = 'games'`);
  await server.sql(`update stemma_item set name = 'Moons' where key = 'moons'`);
  const page = await open(server, '/#/changes');
  const commits = page.locator('.commits > li');
  await button(commits.filter({ hasText: 'Renamed from “Games”' }), 'Revert').click();
  await commits.first().getByText('Renamed from “Play” to “Games”').waitFor();

  const sample = commits.last();
  await sample.getByRole('button', { name: /and \d+ more/ }).click();
  await sample.locator('li').nth(52).waitFor();
  await button(sample, 'Revert').click();
  await message(page).getByRole('alert').getByText('Revert that one first').waitFor();
  await expectAccessible(page);
});

test('quick Alt+arrow presses all count, however slow the server is', async () => {
  const { server, page } = await openRecord('category', 'science-fiction');
  await page.route('**/graphql', (route) => setTimeout(() => route.continue().catch(() => {}), 150));
  await row(page, 'Science Fiction').focus();
  for (const key of ['Down', 'Down', 'Down', 'Up']) await page.keyboard.press(`Alt+Arrow${key}`);
  const expected = ['Mystery', 'Fantasy', 'Science Fiction', 'Historical Fiction'];
  await message(page).getByText('Moved “Science Fiction” before “Historical Fiction”').waitFor();
  const { category } = await server.data('{ category(key: "fiction") { children { nodes { name } } } }');
  expect(category.children.nodes.map(({ name }) => name)).toEqual(expected);
  await expectTexts(rowsAt(page, 3), expected);
  await expectTexts(page.locator('[role=treeitem]:focus .name'), ['Science Fiction']);
  await page.keyboard.press('Control+z');
  await expectTexts(rowsAt(page, 3), ['Mystery', 'Fantasy', 'Historical Fiction', 'Science Fiction']);
});

test('a move fetches each outdated query once, in few requests', async () => {
  const { server, page } = await openRecord('category', 'fantasy');
  await row(page, 'Fantasy').waitFor();
  const requests: string[][] = [];
  page.on('request', (request) =>
    requests.push([request.postDataJSON()].flat().map((body) => JSON.stringify([body.operationName, body.variables]))),
  );
  await row(page, 'Fantasy').dragTo(row(page, 'Games'));
  await card(page, 'History').getByText('Moved from Fiction to Games').waitFor();
  await expectTexts(rowsAt(page, 2), ['Fiction', 'Non-fiction', 'Board Games', 'Card Games', 'Puzzles', 'Fantasy']);
  expect(requests.length).toBeLessThanOrEqual(5);
  // Once a later change has come through the feed, the move's own has too.
  await server.data(
    'mutation { categorizeItem(input: { item: { key: "moons" }, add: [{ key: "fantasy" }] }) { __typename } }',
  );
  await card(page, 'Items').getByRole('link').waitFor();
  const sent = requests.flat().filter((operation) => !operation.includes('History'));
  expect(sent).toEqual([...new Set(sent)]);
});

test('long lists can be opened to their end, and stay that long when someone else adds a record', async () => {
  const server = await serve();
  await server.sql(`insert into stemma_item (name) select 'Part ' || n from generate_series(1, 200) n`);
  const add = (name: string) =>
    server.data(`mutation { createCategory(input: { name: "${name}", parent: { key: "games" } }) { __typename } }`);
  for (let n = 1; n <= 16; n++) await add(`Game ${n}`);
  const page = await open(server, `/#/categories/${await idOf(server, 'category', 'games')}`);
  await button(card(page, 'Subcategories'), 'and 7 more').click();
  await card(page, 'Subcategories').getByText('Game 16').waitFor();
  await add('Game 17');
  await card(page, 'Subcategories').getByText('20', { exact: true }).waitFor();
  expect(await card(page, 'Subcategories').getByRole('link').count()).toBeGreaterThanOrEqual(19);

  await page.getByRole('link', { name: 'Items' }).click();
  const links = page.locator('.results a');
  for (const count of [100, 150]) {
    await button(page, 'Show more').click();
    await links.nth(count - 1).waitFor();
  }
  await server.sql(`insert into stemma_item (name) values ('One more')`);
  await page.getByText('211 items').waitFor();
  expect(await links.count()).toBe(150);
});

test('axe finds nothing serious in the remaining pages and dialogs', async () => {
  const token = 'the-token-that-may-write-it-all';
  const page = await open(await serve({ token }), '/');
  await page.getByLabel('Token').fill(token);
  await expectAccessible(page);
  await button(page, 'Sign in').click();
  await page.getByLabel('Search categories').fill('fiction');
  await page.getByRole('list', { name: 'Matches' }).getByRole('link').first().click();
  await row(page, 'Fiction').waitFor();
  await page.locator('.history li').first().waitFor();
  await expectAccessible(page);
  await button(page, 'Delete').click();
  await page.getByText('will be deleted').waitFor();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await page.getByRole('link', { name: 'Files' }).click();
  await page.getByText('Drop a file anywhere').waitFor();
  await expectAccessible(page);
});
