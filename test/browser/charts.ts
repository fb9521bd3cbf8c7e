import type { Locator, Page } from 'playwright-core';
import type { TestServer } from '../support/server';

/** A person's card in the drawing, by the start of their name. */
export const box = (page: Page, name: string) =>
  page.locator('.person-box').getByRole('link', { name: new RegExp(`^${name}`) });
export const expander = (page: Page, name: string) => page.getByRole('button', { name: `Expand ${name} +` });

export interface DrawnCard {
  name: string;
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Waits for so many cards, checks that none lies on another, and gives their places on the screen. */
export async function drawnCards(page: Page, count: number): Promise<DrawnCard[]> {
  const boxes = page.locator('.person-box');
  await boxes.nth(count - 1).waitFor();
  await boxes.nth(count).waitFor({ state: 'detached' });
  const cards = await page.evaluate<DrawnCard[]>(`[...document.querySelectorAll('.person-box > a')].map((link) => ({
    name: link.querySelector('.name').textContent,
    ...link.querySelector('rect').getBoundingClientRect().toJSON(),
  }))`);
  expect(cards).toHaveLength(count);
  const overlaps = (a: DrawnCard, b: DrawnCard) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  expect(cards.filter((a) => cards.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
  return cards;
}

export async function choose(dialog: Locator, name: string) {
  await dialog.getByLabel('Search by name').fill(name);
  await dialog.getByRole('radio', { name }).check();
}

/** Runs one mutation field for each input, in order and in one transaction. */
export async function mutateEach(server: TestServer, field: string, inputs: object[]) {
  const type = `${field[0].toUpperCase()}${field.slice(1)}Input!`;
  const names = inputs.map((_, index) => `i${index}`);
  await server.data(
    `mutation (${names.map((name) => `$${name}: ${type}`).join(' ')}) @atomic {
      ${names.map((name) => `${name}: ${field}(input: $${name}) { __typename }`).join('\n')}
    }`,
    Object.fromEntries(names.map((name, index) => [name, inputs[index]])),
  );
}
