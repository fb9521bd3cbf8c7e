import { button, card, expectTexts, expectTitle, idOf, message, row, rowsAt, useBrowser } from './browser';

const { serve, open } = useBrowser();

async function openCategory(key: string) {
  const server = await serve();
  const page = await open(server, `/#/categories/${await idOf(server, 'category', key)}`);
  await page.locator('[role=treeitem][aria-selected=true]').waitFor();
  return { server, page, dialog: page.getByRole('dialog') };
}

test('a search reveals its hit in the tree, with breadcrumbs, parents and items', async () => {
  const page = await open(await serve(), '/');
  await expectTexts(rowsAt(page, 1), ['Books', 'Games']);
  expect(await page.getByRole('treeitem').count()).toBe(2);

  await page.getByLabel('Search categories').fill('HISTORICAL');
  await page.getByRole('list', { name: 'Matches' }).getByRole('link').click();
  await expectTexts(page.locator('[role=treeitem][aria-selected=true][aria-level="3"]'), ['Historical Fiction']);
  await expectTexts(page.locator('.breadcrumbs li'), ['Books', 'Fiction', 'Historical Fiction']);
  await expectTexts(card(page, 'Parents').getByRole('link'), ['Fiction', 'History']);

  await card(page, 'Items').getByRole('link').click();
  await page.reload();
  await expectTitle(page, "The Mapmaker's Alibi");
  await expectTexts(card(page, 'Attributes').locator('dt, dd'), ['price', '12']);
  await card(page, 'History').getByText('Category Mystery added').waitFor();
});

test('add, rename, and delete with a strategy and a count', async () => {
  const { page, dialog } = await openCategory('mystery');
  await button(page, 'Add subcategory').click();
  await dialog.getByLabel('Name').fill('Noir');
  await dialog.getByLabel('Key').fill('books');
  await button(dialog, 'Add').click();
  await dialog.getByRole('alert').getByText('books').waitFor();
  await dialog.getByLabel('Key').fill('');
  await button(dialog, 'Add').click();
  await expectTexts(rowsAt(page, 4), ['Detective Stories', 'Thrillers', 'Noir']);

  await expectTitle(page, 'Noir');
  await button(page, 'Rename').click();
  await dialog.getByLabel('Name').fill('Nordic Noir');
  await page.keyboard.press('Enter');
  await row(page, 'Nordic Noir').waitFor();
  await card(page, 'History').getByText('Renamed from “Noir” to “Nordic Noir”').waitFor();

  await row(page, 'Fiction').click();
  await expectTitle(page, 'Fiction');
  await button(page, 'Delete').click();
  await dialog.getByLabel('Delete them too').check();
  // Historical Fiction has another parent, and stays.
  await button(dialog, 'Delete 9 categories').click();
  await expectTitle(page, 'Books');
  await expectTexts(rowsAt(page, 2), ['Non-fiction']);
});

test('dragging moves and reorders, and a refused move shows the loop', async () => {
  const { server, page } = await openCategory('fantasy');
  await row(page, 'Fantasy').dragTo(row(page, 'Science Fiction'), { targetPosition: { x: 150, y: 3 } });
  await expectTexts(rowsAt(page, 3), ['Fantasy', 'Science Fiction', 'Mystery', 'Historical Fiction']);

  await row(page, 'Fantasy').dragTo(row(page, 'Games'));
  await expectTexts(page.locator('.breadcrumbs li'), ['Games', 'Fantasy']);
  await expectTexts(rowsAt(page, 3), ['Science Fiction', 'Mystery', 'Historical Fiction']);
  await card(page, 'History').getByText('Moved from Fiction to Games').waitFor();

  await row(page, 'Books').dragTo(row(page, 'Mystery'));
  const loop = message(page).getByRole('list', { name: 'The loop' }).getByRole('listitem');
  await loop.first().waitFor();
  expect((await loop.allTextContents()).join(' ')).toMatch(
    /^(Books Fiction Mystery Books|Mystery Books Fiction Mystery)$/,
  );
  expect((await server.data('{ category(key: "books") { parent { id } } }')).category.parent).toBeNull();
});

test('the keyboard alone opens, reorders, renames, moves and deletes', async () => {
  const page = await open(await serve(), '/');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = (name) => expectTexts(page.locator('[role=treeitem]:focus .name'), [name]);
  await row(page, 'Books').waitFor();
  await page.getByLabel('Search categories').focus();
  await press('Tab', 'Tab', 'ArrowDown');
  await focused('Games');
  await press('ArrowRight');
  await row(page, 'Puzzles').waitFor();
  await press('End');
  await focused('Puzzles');

  await press('Alt+ArrowUp');
  await expectTexts(rowsAt(page, 2), ['Board Games', 'Puzzles', 'Card Games']);
  await focused('Puzzles');
  await press('F2');
  await page.keyboard.type('Riddles\n');
  await focused('Riddles');

  await press('Enter');
  await expectTitle(page, 'Riddles');
  await button(page, 'Move').press('Enter');
  await press('Tab', 'Space', 'Enter');
  await expectTexts(rowsAt(page, 1), ['Books', 'Games', 'Riddles']);

  await row(page, 'Riddles').press('Delete');
  await page.getByText('will be deleted').waitFor();
  await press('Tab', 'Enter');
  await expectTexts(rowsAt(page, 1), ['Books', 'Games']);
});

test('a parent of 100,000 loads and draws only what is near the view, also around a far hit', async () => {
  const server = await serve({}, { sample: false });
  await server.sql(`
    with root as (insert into stemma_category (name) values ('Wide') returning id),
    children as (insert into stemma_category (name) select 'Child ' || n from generate_series(1, 100000) n returning id)
    insert into stemma_category_link (parent_id, child_id, position)
    select root.id, children.id, children.id from root, children union all select null, id, 1 from root`);
  await server.sql('analyze');
  const page = await open(server, '/');
  let requests = 0;
  page.on('request', () => requests++);
  await row(page, 'Wide').click();
  await row(page, 'Child 1').waitFor();

  // Far enough for the tree to let go of its first rows, which must not move the rows in sight.
  for (let loaded = 200; loaded <= 2000; loaded += 200) {
    await page.locator('.tree').evaluate((tree) => (tree.scrollTop = tree.scrollHeight));
    await row(page, `Child ${loaded + 1}`).waitFor();
  }
  expect(await page.locator('.tree').evaluate((tree) => tree.scrollHeight)).toBeLessThan(1000 * 32);
  expect(await page.getByRole('treeitem').count()).toBeLessThan(60);

  await page.getByLabel('Search categories').fill('Child 91234');
  await page.getByRole('list', { name: 'Matches' }).getByRole('link', { name: 'Child 91234' }).click();
  await row(page, 'Child 91234').waitFor();
  await row(page, 'Child 91233').waitFor();
  expect(requests).toBeLessThan(80);

  await server.sql(`update stemma_category set name = 'Renamed' where name = 'Child 91235'`);
  await row(page, 'Renamed').waitFor();
  await page.locator('.tree').evaluate((tree) => (tree.scrollTop = 0));
  await row(page, 'Show earlier').click();
  await row(page, 'Child 91213').waitFor();
  await page.locator('.tree').evaluate((tree) => (tree.scrollTop = 0));
  await row(page, 'Back to the first').click();
  await row(page, 'Child 1').waitFor();
});

test('a category 500 levels down is shown under a near ancestor', async () => {
  const server = await serve({}, { sample: false });
  await server.sql(`
    with levels as (insert into stemma_category (key, name) select n, 'Level ' || n from generate_series(1, 500) n returning id)
    insert into stemma_category_link (parent_id, child_id, position) select lag(id) over (order by id), id, 1 from levels`);
  const page = await open(server, `/#/categories/${await idOf(server, 'category', '500')}`);
  await row(page, 'Level 500').waitFor();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(13);
  await page.getByRole('link', { name: 'Whole tree' }).click();
  await expectTexts(rowsAt(page, 1), ['Level 1']);
});
