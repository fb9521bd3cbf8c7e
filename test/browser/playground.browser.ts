import type { Page } from 'playwright-core';
import { examples } from '../../web/playground/examples';
import { waitFor } from '../support/wait-for';
import { button, useBrowser } from './browser';

const { serve, open } = useBrowser();

const result = (page: Page) => page.getByRole('region', { name: 'Result Window' });
const runButton = (page: Page) => button(page, 'Run operation');
const tabs = (page: Page) => page.getByRole('list', { name: 'Select active operation' }).getByRole('listitem');

async function run(page: Page, operationName: string) {
  await page
    .getByRole('region', { name: 'Operation Editor' })
    .getByText(operationName, { exact: true })
    .first()
    .waitFor();
  const response = page.waitForResponse(
    (response) => response.request().postData()?.includes(`"${operationName}"`) ?? false,
  );
  await runButton(page).click();
  return (await response).json();
}

test('every example tab runs on the sample data', async () => {
  const server = await serve();
  const page = await open(server, '/graphql');
  const expected = { Tree: 'Space Opera', Parents: 'Non-fiction', Person: 'Cleo', Items: 'Landfall', Create: 'Haiku' };
  expect(examples).toHaveLength(Object.keys(expected).length + 1);

  for (const [name, text] of Object.entries(expected)) {
    await button(tabs(page), name).click();
    const body = await run(page, name);
    expect(body.errors).toBeUndefined();
    expect(JSON.stringify(body.data)).toContain(text);
    await result(page).getByText('"data"').waitFor();
  }

  await button(tabs(page), 'Changes').click();
  await page.getByRole('region', { name: 'Operation Editor' }).getByText('subscription').waitFor();
  await runButton(page).click();
  // Nothing tells when the server has begun to listen, so the change is made until one is seen.
  await waitFor(async () => {
    await server.data('mutation { createPerson(input: { name: "Heard" }) { __typename } }');
    await page.waitForTimeout(250);
    return result(page).getByText('Heard').isVisible();
  });
  expect(page.workers().map((worker) => new URL(worker.url()).pathname)).toContain(
    '/assets/playground/graphql.worker.js',
  );
});

test("a record's query opens in a tab of its own, and runs with the explorer's token", async () => {
  const token = 'a-write-token-for-the-playground';
  const server = await serve({ token });
  const { id } = (await server.data('{ person(key: "ada") { id } }', {}, { authorization: `Bearer ${token}` })).person;
  const page = await open(server, `/#/people/${id}`);
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Open in playground' }).click();

  await tabs(page).nth(examples.length).waitFor();
  expect((await run(page, 'Person')).data.person).toMatchObject({ id, name: 'Ada Quillfeather' });
});

test("a server's own examples replace the built-in tabs, for a visitor who gives the token", async () => {
  const token = 'a-write-token-for-the-playground';
  const server = await serve({
    token,
    examples: ['query Mine { people { totalCount } }', 'query Other { __typename }'],
  });
  const page = await open(server, '/graphql');
  await page.getByRole('region', { name: 'Operation Editor' }).getByText('needs a token').waitFor();

  page.once('dialog', (dialog) => dialog.accept(token));
  await page.reload();
  expect((await run(page, 'Mine')).data.people.totalCount).toBeGreaterThan(0);
  await expect(tabs(page).count()).resolves.toBe(2);
});
