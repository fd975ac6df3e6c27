import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { spawn, type ChildProcess } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { makeScratchFolder, root, runNode } from '../../helpers/run-command';
import { succeed } from '../support/build-sample';
import { launchChromium, watchForProblems } from '../support/chromium';

/** The sample whose Vite serves the page. */
const sample = join(root, 'samples/asteroids');
const folder = makeScratchFolder('hot-reload');
const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
let vite: ChildProcess | undefined;
let browser: Browser | undefined;
let url: string;

/** A system that counts its turns in the world, and shows them with its label. */
const moveModule = (label: string) => `
  import type { World } from 'rx-world';
  import { Trail } from './model';

  export function move(world: World): void {
    const trail = world.query(Trail).entities[0] ?? world.spawn(Trail({ labels: [] }));
    const { labels } = trail.require(Trail);
    if (labels.at(-1) !== '${label}') labels.push('${label}');
    document.querySelector('output')!.textContent = labels.join(' ') + ': ' + world.systems.length;
  }`;

function documentedMainModule(): string {
  const page = readFileSync(join(root, 'docs/running/systems.md'), 'utf8');
  return /```js\n(\/\/ main\.js\n.*?)```/s.exec(page)![1];
}

/** Starts the dev server on a free loopback port, and resolves to its address. */
function startVite(): Promise<string> {
  const bin = join(sample, 'node_modules/vite/bin/vite.js');
  const server = spawn(process.execPath, [bin, '--host', '127.0.0.1', '--port', '0'], {
    cwd: folder,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1' },
  });
  vite = server;
  return new Promise((resolve, reject) => {
    let output = '';
    server.stderr.on('data', (chunk) => (output += String(chunk)));
    server.stdout.on('data', (chunk) => {
      output += String(chunk);
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
      if (address) resolve(address[0]);
    });
    server.on('exit', () => reject(new Error(`Vite ended:\n${output}`)));
  });
}

beforeAll(async () => {
  const install = `import { install } from './.ci/samples/prepare.js'; install(process.argv[1]);`;
  await succeed(runNode(['--input-type=module', '--eval', install, sample]));
  await build({
    entryPoints: [join(root, 'src/index.ts')],
    outfile: join(folder, 'rx-world.js'),
    bundle: true,
    format: 'esm',
  });
  const config = { cacheDir: '.vite', resolve: { alias: { 'rx-world': '/rx-world.js' } } };
  write('vite.config.js', `export default ${JSON.stringify(config)};`);
  write(
    'index.html',
    '<link rel="icon" href="data:,"><output></output><script type="module" src="/main.js"></script>',
  );
  write('main.js', documentedMainModule());
  write(
    'model.ts',
    `import { component } from 'rx-world'; export const Trail = component('Trail');`,
  );
  write('move.ts', moveModule('walk'));
  browser = await launchChromium();
  url = await startVite();
}, 240_000);

afterAll(async () => {
  await browser?.close();
  vite?.kill();
  rmSync(folder, { recursive: true, maxRetries: 3 });
});

test("editing a system's file under Vite keeps the running world, even past a syntax error", async () => {
  const page = await browser!.newPage();
  const problems: string[] = [];
  let loads = 0;
  watchForProblems(page, problems);
  page.on('load', () => loads++);
  page.setDefaultTimeout(20_000);
  const shows = (text: string) => page.getByText(text, { exact: true }).waitFor();
  const connected = page.waitForEvent('console', (message) => message.text().includes('connected'));
  await page.goto(url);
  await Promise.all([shows('walk: 1'), connected]);

  write('move.ts', moveModule('run'));
  await shows('walk run: 1');
  expect(problems).toEqual([]);

  // Vite's watcher drops a change that follows another within 50 ms.
  await page.waitForTimeout(200);
  write('move.ts', 'export function move( {');
  await page.locator('vite-error-overlay').waitFor({ state: 'attached' });
  await page.locator('output').evaluate((output) => output.replaceChildren());
  await shows('walk run: 1');

  await page.waitForTimeout(200);
  write('move.ts', moveModule('fly'));
  await shows('walk run fly: 1');
  expect(loads).toBe(1);
});
