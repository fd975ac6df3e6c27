import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import type { Observable } from 'rxjs';
import { makeScratchFolder, root } from '../../helpers/run-command';
import { launchChromium, watchForProblems } from '../support/chromium';
import { serveFolder, type Site } from '../support/serve';

const folder = makeScratchFolder('inspector');
const problems: string[] = [];
let site: Site;
let browser: Browser;

beforeAll(async () => {
  await build({
    entryPoints: [join(root, '__tests__/browser/inspector/page.ts')],
    outdir: folder,
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
  });
  writeFileSync(
    join(folder, 'index.html'),
    '<meta charset="utf-8"><link rel="icon" href="data:,"><body><script src="page.js"></script>',
  );
  [site, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
});

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(problems.splice(0)).toEqual([]);
});

afterAll(async () => {
  await browser.close();
  await site.close();
  rmSync(folder, { recursive: true });
});

async function open(search = ''): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 744, height: 444 } });
  page.setDefaultTimeout(15_000);
  watchForProblems(page, problems);
  await page.goto(site.url + search);
  return page;
}

test('the panel lists, searches, edits, switches, steps and logs among 100,000 entities', async () => {
  const page = await open('?panel');
  const rows = page.locator('.row');
  const press = (text: string) => page.locator(`header button:text-is("${text}")`).click();
  const shoot = (name: string, place = '.cache/screenshots') =>
    page.locator('aside').screenshot({ path: join(root, place, `${name}.png`) });

  await rows.nth(1).click();
  expect(await page.textContent('.count')).toBe('100,000');
  await page.waitForFunction(() => app.frame() > 90);
  await shoot('inspector', process.env.SCREENSHOTS ? 'docs/images' : undefined);
  await page.locator('.list').evaluate((list) => (list.scrollTop = list.scrollHeight));
  await page.locator('.row:has(span:text-is("Driver"))').click();
  expect(await rows.count()).toBeLessThan(25);
  expect(await rows.last().locator('.name').textContent()).toBe('<img src=x onerror=alert(1)>');
  const name = page.getByLabel('name', { exact: true });
  expect(await name.inputValue()).toContain('<img');
  await name.fill('<img src=y>');
  await name.press('Enter');
  expect(await page.evaluate(() => app.lastName())).toBe('<img src=y>');

  await press('Queries');
  expect(await page.locator('tr:has-text("not(Parked)") td').allTextContents()).toEqual([
    'Position, not(Parked)',
    '3',
    '1',
  ]);
  await shoot('inspector-queries');
  await press('Entities');
  await page.getByLabel('Search entities').fill('harbour');
  await page.locator('.count:text-is("1")').waitFor();
  expect(await rows.count()).toBe(1);

  await press('Systems');
  await page.locator('tr:has-text("drive") td:has-text(" ms")').waitFor();
  await shoot('inspector-systems');
  await press('Pause');
  const frame = await page.evaluate(() => app.frame());
  await press('Step');
  const x = await page.evaluate(() => app.x());
  await page.getByLabel('drive').uncheck();
  await press('Step');
  expect(await page.evaluate(() => [app.frame(), app.x()])).toEqual([frame + 2, x]);

  await press('Log');
  await shoot('inspector-log');
  expect(await page.locator('img').count()).toBe(0);
  await page.locator('.log:empty').waitFor({ state: 'attached' });
  await press('×');
  expect(await page.locator('aside').count()).toBe(0);
});

test('the browser-state streams follow a real page', async () => {
  const page = await open();
  const session = await page.context().newCDPSession(page);
  const until = (name: string, values: unknown[]) =>
    page.waitForFunction(
      ([key, json]) => JSON.stringify(seen[key]) === json,
      [name, JSON.stringify(values)],
    );
  await page.evaluate(() => {
    document.body.innerHTML = `<div style="width: 50vw; height: 40px"></div>
      <button id="full">Full</button><button id="lock">Lock</button><iframe name="inner" src="/"></iframe>`;
    const box = document.querySelector('div')!;
    const streams: Record<string, Observable<unknown>> = {
      size: rxInput.viewSize$(box),
      orientation: rxInput.orientation$(),
      precision: rxInput.pointerPrecision$(),
      full: rxInput.fullscreen$(),
      locked: rxInput.pointerLocked$(),
    };
    globalThis.seen = { answers: [] };
    for (const [key, stream$] of Object.entries(streams))
      stream$.subscribe((value) => (seen[key] ??= []).push(value));
    const answer = (value: boolean) => seen.answers.push(value);
    document.getElementById('full')!.onclick = () => rxInput.enterFullscreen(box).then(answer);
    document.getElementById('lock')!.onclick = () => rxInput.enterPointerLock(box).then(answer);
  });

  await page.setViewportSize({ width: 400, height: 600 });
  await until('orientation', ['landscape', 'portrait']);
  await until('size', [
    { width: 372, height: 40 },
    { width: 200, height: 40 },
  ]);
  await page.click('#lock');
  await until('locked', [false, true]);
  await page.evaluate(() => document.exitPointerLock());
  await until('locked', [false, true, false]);
  await page.click('#full');
  await until('full', [false, true]);
  await page.evaluate(() => document.exitFullscreen());
  await until('full', [false, true, false]);
  await session.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  await until('precision', ['fine', 'coarse']);
  expect(await page.evaluate(() => seen.answers)).toEqual([true, true]);

  // A headless window never loses the focus, but a frame in it does.
  const inner = page.frame('inner')!;
  await inner.waitForFunction(() => 'rxInput' in globalThis);
  await inner.evaluate(() => {
    globalThis.seen = { focused: [] };
    rxInput.pageFocused$().subscribe((value) => seen.focused.push(value));
  });
  await page.click('iframe');
  await page.mouse.click(20, 20);
  expect(await inner.evaluate(() => seen.focused)).toEqual([false, true, false]);
});
