import type { Page } from 'playwright-core';
import { createTestDatabase } from '../support/database';
import { button, card, expectTexts, expectTitle, idOf, row, rowsAt, useBrowser } from './browser';

const { serve, open } = useBrowser();

test('an empty database says how to import, and an import shows up without a reload', async () => {
  const server = await serve({}, { sample: false });
  const page = await open(server, '/');
  // The import commits before the page has subscribed, and an empty history has no cursor to go on from.
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.routeWebSocket(/graphql/, (socket) => held.then(() => socket.connectToServer()));
  await page.reload();
  await page.getByText('stemma import categories').waitFor();
  await server.sql(`insert into stemma_category (name) select 'Imported ' || n from generate_series(1, 300) n`);
  release();
  await row(page, 'Imported 1').waitFor();
  await page.getByLabel('Search categories').fill('Imported');
  await page.getByText('300 matches').waitFor();
  await page.getByRole('link', { name: 'People' }).click();
  await page.getByText('stemma import people').waitFor();
});

test('it shows loading and errors, and catches up when the server is back', async () => {
  const database = await createTestDatabase();
  const server = await serve({}, { databaseUrl: database.url });
  const page = await open(server, '/');
  await row(page, 'Books').waitFor();

  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/graphql', (route) => held.then(() => route.continue()));
  await row(page, 'Books').click();
  await row(page, 'Loading…').waitFor();
  await page.getByRole('status', { name: 'Loading' }).waitFor();
  release();
  await expectTitle(page, 'Books');
  await row(page, 'Fiction').waitFor();

  await server.stop();
  await page.getByText('Reconnecting').waitFor();
  await row(page, 'Games').click();
  await page.getByRole('alert').getByText('The server cannot be reached.').waitFor();

  await database.query(`update stemma_category set name = 'Novels' where key = 'fiction'`);
  const again = await serve({ port: Number(new URL(server.url).port) }, { sample: false, databaseUrl: database.url });
  await row(page, 'Novels').waitFor();
  await expectTitle(page, 'Games');
  await row(page, 'Puzzles').waitFor();
  await again.stop();
  await database.drop();
});

test('it asks for a token, and a read token shows nothing that writes', async () => {
  const [token, readToken] = ['the-token-that-may-write-it-all', 'the-token-that-may-only-read-it'];
  const page = await open(await serve({ token, readToken }), '/');
  async function signIn(text) {
    await page.getByLabel('Token').fill(text);
    await button(page, 'Sign in').click();
  }
  await signIn('wrong');
  await page.getByText('does not accept this token').waitFor();

  await signIn(readToken);
  await row(page, 'Games').click();
  await expectTitle(page, 'Games');
  await row(page, 'Games').press('Delete');
  await row(page, 'Games').dragTo(row(page, 'Books'));
  expect(await page.getByRole('button', { name: /New|Add|Rename|Move|Delete/ }).count()).toBe(0);
  expect(await page.getByRole('dialog').count()).toBe(0);

  await button(page, 'Read-only').click();
  await signIn(token);
  await button(page, 'Rename').click();
  await page.keyboard.type('Play\n');
  await expectTexts(rowsAt(page, 1), ['Books', 'Play']);
  await button(page, 'Sign out').click();
  await page.getByLabel('Token').waitFor();
});

test('names that look like HTML stay text', async () => {
  const html = '<img src=x onerror=alert(1)><b>bold</b>';
  const server = await serve();
  await server.data(
    `mutation ($html: String, $attributes: JSONObject) {
      updateCategory(input: { category: { key: "books" }, name: $html, attributes: $attributes }) { __typename }
      updatePerson(input: { person: { key: "ada" }, name: $html }) { __typename }
    }`,
    { html, attributes: { [html]: html } },
  );
  const page = await open(server, `/#/categories/${await idOf(server, 'category', 'books')}`);
  await page.getByLabel('Search categories').fill('<img src');
  await expectTexts(page.locator('.results .name'), [html]);
  await expectTexts(rowsAt(page, 1), [html, 'Games']);
  await expectTexts(card(page, 'Attributes').locator('dt, dd'), [html, html]);
  expect(await page.title()).toBe(`${html} · Stemma`);
  expect(await page.locator('b, img[src=x]').count()).toBe(0);

  await page.goto(new URL(`/#/people/${await idOf(server, 'person', 'ada')}`, server.url).href);
  await expectTexts(page.locator('.person-box [aria-current] .name'), [html]);
  expect(await page.locator('b, img[src=x]').count()).toBe(0);
});

test('it follows the dark theme, can be switched, and fits a phone', async () => {
  const brightness = async (page: Page) =>
    Number(/\d+/.exec(await page.evaluate('getComputedStyle(document.body).backgroundColor')));
  const sticksOut = (page: Page) =>
    page.evaluate(
      '[document.documentElement, document.querySelector("main")].some((e) => e.scrollWidth > e.clientWidth)',
    );
  const page = await open(await serve(), '/', {
    colorScheme: 'dark',
    viewport: { width: 360, height: 720 },
    hasTouch: true,
  });
  expect(await brightness(page)).toBeLessThan(50);
  await button(page, 'Switch between light and dark').tap();
  await page.reload();
  await row(page, 'Books').tap();
  expect(await brightness(page)).toBeGreaterThan(200);

  await expectTitle(page, 'Books');
  expect(await row(page, 'Books').isVisible()).toBe(false);
  expect(await sticksOut(page)).toBe(false);
  await page.getByRole('main').getByRole('link', { name: 'Categories' }).tap();
  await row(page, 'Fiction').waitFor();

  await page.getByRole('link', { name: 'People' }).tap();
  await page.getByRole('link', { name: 'Ada' }).tap();
  await page.locator('.person-box [aria-current]').waitFor();
  expect(await sticksOut(page)).toBe(false);
});
