import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expectAccessible } from './accessibility';
import { button, card, expectTexts, expectTitle, message, row, useBrowser } from './browser';

const { serve, open } = useBrowser();

// The column that is called name holds the warehouse's short names, so the import has to be told to take the other.
const kitchen = `id,name,shown to customers,parent_id,aisle
1,Ktchn,Kitchen,,1
2,Appl,Appliances,1,2
3,Cof mkrs,Coffee Makers,2,2
4,Cof mkrs esp,Espresso Machines,3,2
5,Brkfst,Breakfast,,3
6,Gft,Gifts,,4
`;

async function drop(page: Page, name: string, text: string) {
  await page.evaluate(`{
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([${JSON.stringify(text)}], ${JSON.stringify(name)}));
    for (const type of ['dragover', 'drop'])
      document.querySelector('main').dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
  }`);
}

async function pick(page: Page, name: string, submit: string) {
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Search by name').fill(name);
  await dialog.getByRole('radio', { name: new RegExp(`^${name}`) }).check();
  await button(dialog, submit).click();
  await dialog.waitFor({ state: 'detached' });
}

test('a catalogue manager imports a file, works on it, and exports it', async () => {
  const server = await serve({}, { sample: false });
  const page = await open(server, '/');
  const dialog = page.getByRole('dialog');
  await page.getByText('No categories yet').waitFor();

  await drop(page, 'kitchen.csv', kitchen);
  await card(page, 'Preview').getByText('Cof mkrs', { exact: true }).waitFor();
  await expectTexts(page.locator('th:has(.role)'), ['id key', 'name name', 'parent_id parents']);
  await page.getByLabel('Name column').selectOption('shown to customers');
  await card(page, 'Preview').getByText('Coffee Makers').waitFor();
  await card(page, 'Counts').getByText('6 new').first().waitFor();
  await expectAccessible(page);
  expect(await server.sql('select from stemma_category')).toEqual([]);

  // The lock holds the import up for long enough to see its progress.
  const held = server.sql(`do $$ begin
    lock table stemma_category;
    while not exists (select from pg_locks where locktype = 'advisory' and objid = 7) loop perform pg_sleep(0.05); end loop;
  end $$`);
  await button(page, 'Import').click();
  await page.getByRole('progressbar', { name: 'Importing' }).waitFor();
  await page.getByText(/Waiting for other writers|Matching with the database/).waitFor();
  await server.sql('select pg_advisory_lock(7)');
  await held;
  await message(page).getByText('Imported kitchen.csv').waitFor();
  await page.getByRole('link', { name: 'Show the categories' }).click();

  await page.getByLabel('Search categories').fill('maker coffee');
  await page.getByRole('list', { name: 'Matches' }).getByRole('link').click();
  await expectTitle(page, 'Coffee Makers');
  await page.getByLabel('Search categories').fill('');

  await button(card(page, 'Attributes'), 'Edit').click();
  await dialog.getByLabel('Value of aisle').fill('7');
  await button(dialog, 'Remove name').click();
  await dialog.getByLabel('Name of attribute 2').fill('code');
  await dialog.getByLabel('Value of code').fill('"12"');
  await expectAccessible(page);
  await button(dialog, 'Save').click();
  await expectTexts(card(page, 'Attributes').locator('dt, dd'), ['code', '12', 'aisle', '7']);
  const { category } = await server.data('{ category(key: "3") { attributes } }');
  expect(category.attributes).toEqual({ aisle: 7, code: '12' });

  await button(page, 'New item').click();
  await page.keyboard.type('Morning Drip 2\n');
  await card(page, 'Items').getByRole('link', { name: 'Morning Drip 2' }).click();
  await button(page, 'Add category').click();
  await pick(page, 'Gifts', 'Add');
  await expectTexts(card(page, 'Categories').getByRole('link'), ['Coffee Makers', 'Gifts']);
  await card(page, 'Categories').getByRole('link', { name: 'Coffee Makers' }).click();

  await button(page, 'Add parent').click();
  await pick(page, 'Breakfast', 'Add');
  await expectTexts(card(page, 'Parents').getByRole('link'), ['Appliances', 'Breakfast']);

  await row(page, 'Appliances').dragTo(row(page, 'Gifts'));
  await message(page).getByText('Moved “Appliances” to “Gifts”.').waitFor();
  await expectTexts(page.locator('.breadcrumbs li'), ['Gifts', 'Appliances']);
  await expectTexts(page.locator('[role=treeitem] .name'), ['Kitchen', 'Breakfast', 'Gifts', 'Appliances']);
  await button(message(page), 'Undo').click();
  await expectTexts(page.locator('.breadcrumbs li'), ['Kitchen', 'Appliances']);

  await page.getByRole('link', { name: 'Files' }).click();
  await page.getByLabel('Save as').selectOption('List of paths');
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
  expect(download.suggestedFilename()).toBe('categories.txt');
  expect(readFileSync(await download.path(), 'utf8')).toContain(
    'Kitchen > Appliances > Coffee Makers > Espresso Machines',
  );
});

test('a GEDCOM file is taken for people, a refusal names the field to set, and an import can be undone', async () => {
  const server = await serve({ maxUploadBytes: 20_000 }, { sample: false });
  const page = await open(server, '/#/files');
  const choose = (name: string, text: string) =>
    page.getByLabel('Drop a file anywhere').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

  await choose('large.csv', 'x'.repeat(20_480));
  await page.getByText('large.csv has 20 KB, and this server takes 19.5 KB').waitFor();
  await choose('two.csv', 'id,name,name\n1,Tea,Thé\n');
  await page.getByRole('alert').getByText('Choose with “Name column”').waitFor();
  await page.getByLabel('Name column').selectOption('3');
  await card(page, 'Preview').getByText('Thé').waitFor();
  await button(page, 'Cancel').click();

  await choose('family.ged', readFileSync(require.resolve('../fixtures/family.ged'), 'utf8'));
  await page.getByText('This is a preview').waitFor();
  expect(await page.getByLabel('The file holds').inputValue()).toBe('people');
  await button(page, 'Import').click();
  await message(page).getByText('Imported family.ged').waitFor();
  expect(await server.sql('select from stemma_person')).not.toEqual([]);
  await page.keyboard.press('Control+z');
  await message(page).getByText('Undone: Imported family.ged').waitFor();
  expect(await server.sql('select from stemma_person')).toEqual([]);
});
