import { guardsScript } from '../../src/attach/attach-tables';
import { withFirstContact } from '../../src/cli/open-database';
import { useTables } from '../attach/support';
import { expectAccessible } from './accessibility';
import { button, card, expectTexts, message, row, rowsAt, useBrowser } from './browser';

const { open } = useBrowser();

// The table is named like a built-in type, whose cache policies must not touch it, and its ids are hostile to a URL.
const tables = useTables(`
  create table category (code text primary key, title text, above text references category, rank int not null, floor numeric);
  insert into category values ('a/1', 'Tools', null, 1, 1.50), ('b%2F', 'Saws', 'a/1', 1, null), ('c?#', 'Drills', 'a/1', 2, 2),
    ('d', 'Files', 'a/1', 3, 2), ('e', 'Garden', null, 2, 0), ('f', null, 'e', 1, 0);
  create table part (id int primary key, name text);
  create table part_use (assembly_id int references part, component_id int references part, quantity int, primary key (assembly_id, component_id));
  insert into part values (1, 'Bicycle'), (2, 'Tricycle'), (3, 'Wheel'), (4, 'Cart');
  insert into part_use values (1, 3, 2), (2, 3, 3);
  grant insert, update, delete on category, part, part_use to $reader`);
const options = { tables: ['category', 'part_use'], position: ['category.rank'] };

test('attached tables are browsed and searched, and without --write nothing moves', async () => {
  const page = await open(await tables.attach(options), '/');
  await expectTexts(page.getByRole('navigation', { name: 'Sections' }).getByRole('link'), ['Category', 'Part']);
  await page.getByLabel('Search records').fill('saw');
  await page.getByRole('list', { name: 'Matches' }).getByRole('link').click();
  await expectTexts(page.locator('[role=treeitem][aria-selected=true]'), ['Saws']);
  await expectAccessible(page);
  await page.reload();
  await expectTexts(page.locator('.breadcrumbs li'), ['Tools', 'Saws']);
  await row(page, 'Tools').click();
  await card(page, 'Fields').getByText('1.50').waitFor();
  expect(await button(page, 'Move').count()).toBe(0);
  await row(page, 'Garden').click();
  await row(page, '#f').waitFor();
});

test('with --write they are moved, and a move is undone without history', async () => {
  const planned = await tables.prepare(options, 'print-guards');
  const { url } = tables.state.database;
  await tables.sql(await withFirstContact(url, (client) => guardsScript(client, url, planned)));
  const page = await open(await tables.attach(options, 'write'), '/');
  await row(page, 'Tools').click();
  await row(page, 'Drills').dragTo(row(page, 'Garden'));
  await expectTexts(rowsAt(page, 2), ['Saws', 'Files', '#f', 'Drills']);
  await button(message(page), 'Undo').click();
  await expectTexts(rowsAt(page, 2), ['Saws', 'Drills', 'Files', '#f']);
  await row(page, 'Saws').press('Alt+ArrowDown');
  await message(page).getByText('Moved “Saws” after “Drills”').waitFor();
  await page.keyboard.press('Control+z');
  await expectTexts(rowsAt(page, 2), ['Saws', 'Drills', 'Files', '#f']);

  await page.getByRole('link', { name: 'Part', exact: true }).click();
  await row(page, 'Tricycle').click();
  await row(page, 'Wheel').dragTo(row(page, 'Cart'));
  await expectTexts(card(page, 'Parents').getByRole('link'), ['Bicycle', 'Cart']);
  await page.keyboard.press('Control+z');
  await expectTexts(card(page, 'Parents').getByRole('link'), ['Bicycle', 'Tricycle']);
  expect(await tables.sql('select assembly_id, quantity from part_use order by 1')).toEqual([
    { assembly_id: 1, quantity: 2 },
    { assembly_id: 2, quantity: 3 },
  ]);
});
