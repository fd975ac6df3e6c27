import { expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeScratchFolder, root } from '../../helpers/run-command';
import { launchChromium, watchForProblems } from '../support/chromium';
import { serveFolder } from '../support/serve';

/** Bundles the files of the manual's example, each of which names itself in its first line. */
async function buildExample(folder: string): Promise<string> {
  const manual = readFileSync(join(root, 'docs/data/sync.md'), 'utf8');
  for (const [, name, code] of manual.matchAll(/```js\n\/\/ (\w+\.js)\n(.*?)```/gs))
    writeFileSync(join(folder, name), code);
  const outdir = join(folder, 'site');
  await build({
    entryPoints: ['page.js', 'worker.js'].map((name) => join(folder, name)),
    outdir,
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    logLevel: 'silent',
  });
  writeFileSync(
    join(outdir, 'index.html'),
    '<link rel="icon" href="data:,"><body><script type="module" src="page.js"></script>',
  );
  return outdir;
}

test("the manual's page follows its Web Worker, and recovers from a lost patch", async () => {
  const folder = makeScratchFolder('worker');
  const site = await serveFolder(await buildExample(folder));
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const problems: string[] = [];
    watchForProblems(page, problems);
    const readX = async () => Number(/x = (\d+)/.exec((await page.textContent('body')) ?? '')?.[1]);
    const started = page.waitForEvent('worker');
    await page.goto(site.url);
    const worker = await started;
    await page.waitForFunction(() => document.body.textContent.includes('x = '));

    await worker.evaluate(`new Promise((resolve) => {
      const post = self.postMessage;
      self.postMessage = () => (self.postMessage = post);
      self.addEventListener('message', () => resolve());
    })`);
    const x = await readX();
    await page.waitForFunction((past) => Number(document.body.textContent.slice(4)) > past, x + 5);

    expect(await readX()).toBeGreaterThan(x + 5);
    expect(problems).toEqual([]);
  } finally {
    await browser.close();
    await site.close();
    rmSync(folder, { recursive: true });
  }
});
