import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { makeScratchFolder, root } from '../../helpers/run-command';
import { launchChromium, watchForProblems } from '../support/chromium';
import { serveFolder, type Site } from '../support/serve';
import type { InputPage } from './page';

declare const inputPage: InputPage;

const HTML = `<link rel="icon" href="data:,">
<style>body { height: 2000px } [id] { position: absolute; box-sizing: border-box; width: 100px; height: 100px }</style>
<div id="stage" style="left: 0; top: 0; background: silver">
  <button id="child" style="width: 40px; height: 40px">Child</button>
</div>
<div id="fire" style="left: 0; top: 100px; background: tomato"></div>
<div id="editor" style="left: 0; top: 200px"></div>
<iframe id="frame" style="left: 200px; top: 0" src="frame.html"></iframe>
<script src="page.js"></script>`;

const folder = makeScratchFolder('input');
let site: Site;
let browser: Browser;
let page: Page;
let problems: string[];
const readLog = () => page.evaluate(() => inputPage.log);

beforeAll(async () => {
  const entryPoints = [join(root, '__tests__/browser/input/page.ts')];
  await build({ entryPoints, outdir: folder, tsconfig: join(root, 'tsconfig.json'), bundle: true });
  writeFileSync(join(folder, 'index.html'), HTML);
  writeFileSync(join(folder, 'frame.html'), '<body style="background: skyblue">');
  [site, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 320, height: 320 } });
  problems = [];
  watchForProblems(page, problems);
  await page.goto(site.url);
  // Input is routed to a frame only once that has been drawn.
  await page.screenshot({ path: join(root, '.cache/screenshots/input.png') });
});

afterEach(async () => {
  await page.close();
  expect(problems).toEqual([]);
});

afterAll(async () => {
  await Promise.all([browser?.close(), site?.close()]);
  rmSync(folder, { recursive: true });
});

async function drag(from: [number, number], to: [number, number], steps = 1): Promise<void> {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps });
  await page.mouse.up();
}

// Playwright's mouse, unlike a real one, ignores pointer capture over a frame of another site.
describe('over a frame', () => {
  test.each([1, 8])('a drag of %i moves is followed and released', async (steps) => {
    await drag([80, 80], [250, 50], steps);
    expect(await readLog()).toEqual(['press primary', 'release primary']);
    expect(await page.evaluate(() => inputPage.pointer.position)).toEqual({ x: 250, y: 50 });
  });

  test('a virtual button is released, and not clicked', async () => {
    await drag([50, 150], [250, 50]);
    expect(await readLog()).toEqual(['press fire', 'release fire']);
  });
});

test('a child of the target is clicked, unless the pointer is dragged off it', async () => {
  await drag([10, 10], [20, 20]);
  await drag([10, 10], [150, 20]);
  const tap = ['press primary', 'release primary'];
  expect(await readLog()).toEqual([...tap, 'click child', ...tap]);
});

test('a prevented Space still clicks a focused button', async () => {
  await page.focus('#child');
  await page.keyboard.press('Space');
  expect(await readLog()).toEqual(['press Space', 'release Space', 'click child']);
});

test('typing in an element with an editContext is not game input', async () => {
  await page.focus('#editor');
  await page.keyboard.type('w ');
  await page.locator('#editor').blur();
  await page.keyboard.type('a');
  expect(await readLog()).toEqual(['press KeyA', 'release KeyA']);
});
