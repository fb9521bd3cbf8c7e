import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { expectAccessible } from './accessibility';
import { button, card, expectTexts, expectTitle, useBrowser } from './browser';
import { box, choose, drawnCards, expander, mutateEach } from './charts';

const { serve, open } = useBrowser();

/** 107 people: a head, two deputies, and teams of up to eight. Everyone earns 1,000, and the head 5,000. */
function company() {
  const people: object[] = [];
  function hire(name: string, manager: string | undefined, staff: number) {
    const attributes = {
      JOB: staff > 0 ? 'Manager' : 'Clerk',
      PAY: manager ? 1000 : 5000,
      'DESK %': `D${people.length}`,
    };
    people.push({ key: name, name, attributes, manager: manager && { key: manager } });
    for (let number = 1; number <= staff; number++) hire(`${name.split(' ')[0]} Clerk ${number}`, name, 0);
  }
  hire('Hedda Topmost', undefined, 0);
  hire('Vera Deputy', 'Hedda Topmost', 3);
  hire('Finn Ledger', 'Vera Deputy', 5);
  hire('Aldo Audit', 'Vera Deputy', 1);
  hire('Lev Deputy', 'Hedda Topmost', 0);
  hire('Ines Server', 'Lev Deputy', 4);
  const teams = {
    Ash: 5,
    Birch: 8,
    Cedar: 8,
    Elm: 8,
    Fir: 8,
    Hazel: 8,
    Larch: 6,
    Maple: 6,
    Oak: 6,
    Pine: 6,
    Rowan: 6,
    Yew: 1,
  };
  for (const [name, staff] of Object.entries(teams)) hire(`${name} Leader`, 'Hedda Topmost', staff);
  return people;
}

const expectCard = (page: Page, name: string, rows: string[]) =>
  expectTexts(box(page, name).locator('text'), [name, ...rows]);

async function save(page: Page, format: string) {
  await button(page, 'Save').click();
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, `Save as ${format}`).click()]);
  expect(download.suggestedFilename()).toBe(`org-chart-of-everyone.${format.toLowerCase()}`);
  return readFile(await download.path());
}

test('someone in HR sees everyone at once, arranges the cards, changes a manager, looks back and saves', async () => {
  const server = await serve({}, { sample: false });
  await mutateEach(server, 'createPerson', [...company(), { name: 'Not Employed' }]);
  const page = await open(server, '/#/people', { viewport: { width: 1366, height: 800 }, timezoneId: 'Asia/Tokyo' });
  const dialog = page.getByRole('dialog');

  await page.getByRole('link', { name: 'Org chart of everyone' }).click();
  const cards = await drawnCards(page, 107);
  expect(cards.filter(({ x, y, width, height }) => x < 0 || y < 0 || x + width > 1366 || y + height > 800)).toEqual([]);
  const zoom = await page.evaluate<number>(`document.querySelector('.sheet').getScreenCTM().a`);
  expect(12 * zoom).toBeGreaterThanOrEqual(10);
  await expectCard(page, 'Vera Deputy', ['Manager', '12 people']);

  await button(page, 'Cards').click();
  await page.getByLabel('JOB', { exact: true }).uncheck();
  await page.getByLabel('DESK %', { exact: true }).check();
  await page.getByLabel('Head count').uncheck();
  await page.getByLabel('Total of').selectOption('PAY');
  await expectCard(page, 'Hedda Topmost', ['D0', 'Σ 111,000']);
  await expectAccessible(page);
  await page.reload();
  await expectCard(page, 'Vera Deputy', ['D1', 'Σ 12,000']);

  const before = new Date().toISOString();
  await box(page, 'Finn Ledger').dragTo(box(page, 'Yew Leader'));
  await button(dialog, 'Save').click();
  await expectCard(page, 'Yew Leader', ['D105', 'Σ 8,000']);
  await expectCard(page, 'Vera Deputy', ['D1', 'Σ 6,000']);

  await page.getByLabel('As of').fill('2001-02-03');
  await page.getByText('does not reach back that far').waitFor();
  expect(decodeURIComponent(page.url())).toContain('asOf=2001-02-03T14:59:59.999Z');
  await page.goto(page.url().replace(/asOf=[^&]*/, `asOf=${before}`));
  await expectCard(page, 'Vera Deputy', ['D1', 'Σ 12,000']);

  const svg = String(await save(page, 'SVG'));
  expect(svg.match(/class="person-box/g)).toHaveLength(107);
  expect(svg).toMatch(/Org chart of everyone · 107 people · as of /);
  expect(svg).not.toContain('href');
  const png = await save(page, 'PNG');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual([
    'PNG',
    2 * Number(/ width="(\d+)"/.exec(svg)![1]),
  ]);
  expect((await page.pdf({ preferCSSPageSize: true })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
  await page.emulateMedia({ media: 'print' });
  expect([await page.locator('.sheet').isVisible(), await page.getByRole('button').count()]).toEqual([true, 0]);
  await page.emulateMedia({ media: 'screen' });

  await button(page, 'Back to now').click();
  await expectCard(page, 'Vera Deputy', ['D1', 'Σ 6,000']);
  await page.keyboard.press('Control+z');
  await expectCard(page, 'Vera Deputy', ['D1', 'Σ 12,000']);

  await page.getByLabel('Levels').selectOption('1');
  await drawnCards(page, 15);
  await expander(page, 'Vera Deputy').click();
  await drawnCards(page, 20);

  // Without a mouse, and after a colleague was first.
  await box(page, 'Aldo Audit').press('Enter');
  await expectTitle(page, 'Aldo Audit');
  await button(page, 'Change manager').click();
  await choose(dialog, 'Oak Leader');
  await mutateEach(server, 'setManager', [{ person: { key: 'Aldo Audit' }, manager: { key: 'Elm Leader' } }]);
  await button(dialog, 'Save').click();
  await dialog.getByText('has since made Aldo Audit report to Elm Leader').waitFor();
  await expectTexts(card(page, 'Reporting lines').locator('a'), ['Elm Leader', 'Aldo Clerk 1']);
  await button(dialog, 'Save anyway').click();
  await expectTexts(page.locator('.person-box .name'), ['Hedda Topmost', 'Oak Leader', 'Aldo Audit', 'Aldo Clerk 1']);
});
