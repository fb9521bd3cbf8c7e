import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { loadSample } from '../../src/cli/load-sample';
import type { ServerSettings } from '../../src/server/settings';
import { startTestServer, type TestServer } from '../support/server';

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  // The headless shell is the same engine without the browser's own windows, and takes a third less time.
  const candidates = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = candidates.find((path) => existsSync(path));
  if (!found)
    throw new Error('The browser tests need chromium on PATH. On Debian: apt-get install chromium-headless-shell');
  return found;
}

/** One Chromium for a test file. Each test also fails on a script error, a CSP violation or a foreign request. */
export function useBrowser() {
  let browser: Browser;
  let servers: TestServer[] = [];
  let problems: string[] = [];

  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
    });
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    await Promise.all(servers.map((server) => server.stop()));
    const found = problems;
    [servers, problems] = [[], []];
    expect(found).toEqual([]);
  });

  async function serve(
    settings: Partial<ServerSettings> = {},
    { sample = true, databaseUrl = undefined as string | undefined } = {},
  ) {
    const server = await startTestServer(settings, { databaseUrl });
    servers.push(server);
    if (sample) await loadSample(server.runtime);
    return server;
  }

  async function open(server: { url: string }, path: string, options: BrowserContextOptions = {}) {
    const { host } = new URL(server.url);
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    context.setDefaultTimeout(45_000);
    const page = await context.newPage();
    const checkHost = (url) =>
      /^(http|ws)/.test(url) && new URL(url).host !== host && problems.push(`Request to ${url}`);
    context.on('request', (request) => checkHost(request.url()));
    page.on('websocket', (socket) => checkHost(socket.url()));
    page.on('pageerror', (error) => problems.push(`Script error: ${error.stack ?? error.message}`));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && problems.push(message.text()));
    await page.goto(new URL(path, server.url).href);
    return page;
  }

  return { serve, open };
}

export async function idOf(server: TestServer, field: string, key: string) {
  return (await server.data(`{ record: ${field}(key: "${key}") { id } }`)).record.id;
}

/** Waits until the elements have exactly these texts, and on a time-out shows what they had instead. */
export async function expectTexts(locator: Locator, expected: string[]) {
  const deadline = Date.now() + 45_000;
  let texts = await locator.allTextContents();
  while (JSON.stringify(texts) !== JSON.stringify(expected) && Date.now() < deadline) {
    await locator.page().waitForTimeout(25);
    texts = await locator.allTextContents();
  }
  expect(texts).toEqual(expected);
}

export const row = (page: Page, name: string) => page.getByRole('treeitem', { name, exact: true });
export const rowsAt = (page: Page, level: number) => page.locator(`[role=treeitem][aria-level="${level}"] .name`);
export const button = (scope: Page | Locator, name: string) => scope.getByRole('button', { name, exact: true });
export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
export const expectTitle = (page: Page, title: string) => expectTexts(page.locator('h1'), [title]);
export const message = (page: Page) => card(page, 'Last edit');
