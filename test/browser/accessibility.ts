import axe from 'axe-core';
import type { Page } from 'playwright-core';

/** Fails if axe-core finds anything serious or critical in the page as it is now, in the light theme or the dark. */
export async function expectAccessible(page: Page) {
  // Evaluated, because the page's content security policy refuses a script tag.
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const found: string[] = [];
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ resultTypes: ["violations"] })');
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue;
      found.push(...nodes.map(({ html, failureSummary }) => `${colorScheme} ${id}: ${html} ${failureSummary}`));
    }
  }
  expect(found).toEqual([]);
}
