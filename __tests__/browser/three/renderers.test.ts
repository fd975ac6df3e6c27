import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { makeScratchFolder, root } from '../../helpers/run-command';
import { launchChromium, watchForProblems } from '../support/chromium';
import { serveFolder, type Site } from '../support/serve';

describe.each([
  { revision: '180', modules: '__tests__/browser/node_modules/three-180' },
  { revision: '187', modules: 'node_modules/three' },
])('three r$revision', ({ revision, modules }) => {
  const folder = makeScratchFolder(`three-${revision}`);
  const problems: string[] = [];
  let site: Site | undefined;
  let browser: Browser | undefined;
  let page: Page;

  beforeAll(async () => {
    await build({
      entryPoints: [join(root, '__tests__/browser/three/renderers.ts')],
      outdir: folder,
      tsconfig: join(root, 'tsconfig.json'),
      bundle: true,
      format: 'esm',
      alias: {
        three: join(root, modules, 'build/three.module.js'),
        'three/webgpu': join(root, modules, 'build/three.webgpu.js'),
      },
    });
    writeFileSync(
      join(folder, 'index.html'),
      '<link rel="icon" href="data:,"><body><script type="module" src="renderers.js"></script>',
    );
    [site, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
    page = await browser.newPage({ viewport: { width: 440, height: 120 } });
    watchForProblems(page, problems);
    await page.goto(site.url);
    expect(await page.evaluate(() => rendererScenes.revision)).toBe(revision);
  });

  afterEach(() => expect(problems.splice(0)).toEqual([]));

  afterAll(async () => {
    await Promise.all([browser?.close(), site?.close()]);
    rmSync(folder, { recursive: true });
  });

  test('WebGPURenderer draws every instance after the mesh grows', async () => {
    const counts = [1, 10, 100, 120, 2000, 2500, 9000];
    const drawn = await page.evaluate((all) => rendererScenes.grow(all), counts);
    await page.screenshot({ path: join(root, `.cache/screenshots/three-${revision}.png`) });
    expect(drawn).toEqual({ own: counts, overridden: counts });
  });

  test.each(['WebGL', 'WebGPU'] as const)(
    '%sRenderer draws a batched mesh again when its entity returns',
    async (kind) => {
      const frames = await page.evaluate((it) => rendererScenes.returnBatch(it), kind);
      expect(frames).toEqual([100, 0, 100]);
    },
  );

  test('a video plays on when its entity returns', async () => {
    expect(await page.evaluate(() => rendererScenes.returnVideo())).toEqual([0, 0, 100]);
  });
});
