import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { filesOf } from '../../docs/support/files';
import { readPage } from '../../docs/support/pages';
import { makeScratchFolder, root, runNode } from '../../helpers/run-command';
import { succeed } from '../support/build-sample';
import { serveFolder, type Site } from '../support/serve';

const tutorial = readPage('docs/tutorial/angular.md');
const toolchain = join(root, 'samples/tracker');

/** The steps that end with a screen of the tutorial's own. */
const SCREEN_STEPS = [2, 3, 4, 5, 6];

/** The files that a reader has saved by the end of a numbered step. */
function filesAfter(step: number): Map<string, string> {
  const { path, tokens } = tutorial;
  const headings = tokens.filter(({ type, tag }) => type === 'heading_open' && tag === 'h2');
  return filesOf({ path, tokens: tokens.slice(0, tokens.indexOf(headings[step])) });
}

function writeFiles(folder: string, files: Iterable<[path: string, text: string]>): void {
  for (const [path, text] of files) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  }
}

/** Stands for what `ng new` writes. Its page runs the step that `?step=` names. */
function scaffold(): [path: string, text: string][] {
  const loaders = SCREEN_STEPS.map((step) => `'${step}': () => import('./${step}/src/main')`);
  const start = `
    import { bootstrapApplication } from '@angular/platform-browser';
    import { App } from './app/app';
    import { appConfig } from './app/app.config';
    bootstrapApplication(App, appConfig).catch((error) => console.error(error));`;
  const main = `
    const steps: Record<string, () => Promise<unknown>> = { ${loaders.join()} };
    steps[new URLSearchParams(location.search).get('step')!]();`;
  return [
    ['src/index.html', '<!doctype html><link rel="icon" href="data:,"><app-root></app-root>'],
    ['src/main.ts', main],
    ...SCREEN_STEPS.map((step): [string, string] => [`src/${step}/src/main.ts`, start]),
  ];
}

/** Type-checks and bundles every step in one build, with the tracker's packages and settings. */
async function buildSteps(folder: string): Promise<void> {
  const prepare = "import('./.ci/samples/prepare.js').then((ci) => ci.prepareSample('tracker'))";
  await succeed(runNode(['--eval', prepare]));
  fs.symlinkSync(join(toolchain, 'node_modules'), join(folder, 'node_modules'), 'junction');
  for (const file of ['angular.json', 'package.json', 'tsconfig.json']) {
    fs.copyFileSync(join(toolchain, file), join(folder, file));
  }

  writeFiles(folder, [...filesAfter(1), ...scaffold()]);
  for (const step of SCREEN_STEPS) writeFiles(join(folder, `src/${step}`), filesAfter(step));
  const command = ['build', '--configuration', 'development', '--no-source-map'];
  await succeed(runNode(['node_modules/@angular/cli/bin/ng.js', ...command], { cwd: folder }));
}

export interface TutorialSite extends Site {
  /** The folder that has the files of the first step. */
  readonly folder: string;
}

/** Builds the screens of the tutorial's steps, and serves them on a free loopback port. */
export async function serveSteps(): Promise<TutorialSite> {
  const folder = makeScratchFolder('angular-tutorial');
  const remove = () => fs.rmSync(folder, { recursive: true });
  try {
    await buildSteps(folder);
  } catch (error) {
    remove();
    throw error;
  }
  const site = await serveFolder(join(folder, 'dist'));
  return {
    folder,
    url: site.url,
    async close() {
      await site.close();
      remove();
    },
  };
}
