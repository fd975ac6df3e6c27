import { afterAll, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { makeScratchFolder, root } from '../../helpers/run-command';
import { launchChromium, watchForProblems } from '../support/chromium';
import { serveFolder, type Site } from '../support/serve';

const folder = makeScratchFolder('three');
let site: Site | undefined;
let browser: Browser | undefined;

afterAll(async () => {
  await Promise.all([browser?.close(), site?.close()]);
  rmSync(folder, { recursive: true });
});

test('entities grow to 50,000 in one draw call, and GPU memory goes with its last user', async () => {
  const entryPoints = [join(root, '__tests__/browser/three/page.ts')];
  await build({ entryPoints, outdir: folder, tsconfig: join(root, 'tsconfig.json'), bundle: true });
  writeFileSync(
    join(folder, 'index.html'),
    '<link rel="icon" href="data:,"><body><script src="page.js"></script>',
  );
  [site, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
  const page = await browser.newPage({ viewport: { width: 316, height: 220 } });
  const problems: string[] = [];
  watchForProblems(page, problems);
  await page.goto(site.url);

  expect(await page.evaluate(() => stage.drawDots(0))).toMatchObject({ lit: 0, triangles: 0 });
  for (const lit of [10, 1000, 5, 50_000]) {
    const drawn = await page.evaluate((count) => stage.drawDots(count), lit);
    expect(drawn).toEqual({ lit, calls: 1, triangles: lit * 2, geometries: 1, textures: 0 });
  }
  await page.screenshot({ path: join(root, '.cache/screenshots/three.png') });
  expect(await page.evaluate(() => stage.drawTiles())).toEqual([
    { lit: 0, geometries: 0, textures: 0 },
    { lit: 200, geometries: 1, textures: 1 },
    { lit: 100, geometries: 1, textures: 1 },
    { lit: 0, geometries: 0, textures: 0 },
  ]);
  expect(problems).toEqual([]);
});
