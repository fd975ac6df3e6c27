import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, BrowserContext, Page } from 'playwright-core';
import { makeScratchFolder, root } from '../../helpers/run-command';
import { launchChromium, watchForProblems } from '../support/chromium';
import { serveFolder, type Site } from '../support/serve';

const folder = makeScratchFolder('autosave');
const problems: string[] = [];
let site: Site;
let browser: Browser;
let context: BrowserContext;

beforeAll(async () => {
  const entryPoints = [join(root, '__tests__/browser/autosave/page.ts')];
  await build({ entryPoints, outdir: folder, tsconfig: join(root, 'tsconfig.json'), bundle: true });
  writeFileSync(
    join(folder, 'index.html'),
    '<link rel="icon" href="data:,"><body><script src="page.js"></script>',
  );
  [site, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
});

beforeEach(async () => {
  context = await browser.newContext();
});

afterEach(async () => {
  await context.close();
  expect(problems.splice(0)).toEqual([]);
});

afterAll(async () => {
  await Promise.all([browser?.close(), site?.close()]);
  rmSync(folder, { recursive: true });
});

async function openTab(storage: string): Promise<Page> {
  const page = await context.newPage();
  watchForProblems(page, problems);
  await page.goto(`${site.url}?${storage}`);
  await page.evaluate(() => notes.saver.ready);
  return page;
}

const write = (page: Page, text: string) => page.evaluate((next) => notes.write(next), text);
const flush = (page: Page) => page.evaluate(() => notes.saver.flush());
const shows = (page: Page, text: string) =>
  page.waitForFunction((wanted) => notes.texts().join() === wanted, text, { polling: 20 });

describe.each(['localStorage', 'IndexedDB'])('two tabs on %s', (storage) => {
  test('a tab follows in place until it has changes, and then keeps both texts', async () => {
    const [a, b] = [await openTab(storage), await openTab(storage)];
    await write(a, 'first');
    await flush(a);
    await shows(b, 'first');
    const ids = await b.evaluate(() => notes.ids());
    await write(a, 'second');
    await flush(a);
    await shows(b, 'second');
    expect(await b.evaluate(() => notes.ids())).toEqual(ids);

    await write(b, 'from B');
    await write(a, 'from A');
    await flush(a);
    await b.waitForFunction(() => notes.saver.status.state === 'conflict', null, { polling: 20 });
    expect(await b.evaluate(() => notes.saver.status)).toEqual({
      state: 'conflict',
      ours: expect.stringContaining('from B'),
      theirs: expect.stringContaining('from A'),
    });
    expect(await b.evaluate(() => notes.saver.overwrite())).toBe(true);
    await shows(a, 'from B');
  });
});

test.each([200_000, 6_000_000])(
  'the last edit to a save of %i characters survives 12 closes during a write to IndexedDB',
  async (size) => {
    const edits = Array.from({ length: 12 }, (_, round) => `last ${round}`);
    const found: string[] = [];
    let page = await openTab('IndexedDB');
    await page.evaluate((padding) => notes.write('first', padding), size);
    await flush(page);
    for (const edit of edits) {
      await page.evaluate(
        ([text, padding]) => {
          // The write begins as the page goes, so that it is certain to be under way.
          addEventListener('beforeunload', () => {
            notes.write('earlier', padding);
            void notes.saver.flush();
            notes.write(text, padding);
          });
        },
        [edit, size] as const,
      );
      await Promise.all([page.waitForEvent('close'), page.close({ runBeforeUnload: true })]);
      page = await openTab('IndexedDB');
      found.push(await page.evaluate(() => notes.texts().join()));
    }
    expect(found).toEqual(edits);
    expect(await page.evaluate(() => localStorage.length)).toBe(0);
  },
);
