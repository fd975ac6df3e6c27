import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesOf } from '../../docs/support/files';
import { readPage, type Page } from '../../docs/support/pages';
import { root, runNode } from '../../helpers/run-command';
import { succeed } from '../support/build-sample';

/** The sample whose Vite, TypeScript and RxJS stand in for those that the reader installs. */
const sample = 'asteroids';

/**
 * Writes the reader's project as it is after each step of the tutorial, into `step-1`, `step-2` and
 * so on. Then type-checks them all, and builds them into folders of the same names under `dist`.
 */
export async function buildGameSteps(folder: string): Promise<void> {
  const prepare = `import { prepareSample } from './.ci/samples/prepare.js'; prepareSample('${sample}');`;
  await succeed(runNode(['--input-type=module', '--eval', prepare]));
  symlinkSync(join(root, 'samples', sample, 'node_modules'), join(folder, 'node_modules'), 'dir');

  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const steps = filesAfterEachStep(readPage('docs/tutorial/game.md'));
  for (const [step, files] of steps) {
    for (const [path, text] of files) write(join(step, path), text);
  }

  // Without a package of its own, the folder would resolve rx-world to the repository's dist.
  write('package.json', '{}');
  // The reader has none of the repository's @types packages.
  const compiler = { compilerOptions: { types: [] }, include: ['step-*/src'] };
  write('tsconfig.json', JSON.stringify({ extends: './step-1/tsconfig.json', ...compiler }));
  const input = [...steps.keys()].map((step) => `${step}/index.html`);
  const config = { build: { rolldownOptions: { input } } };
  write('vite.config.mjs', `export default ${JSON.stringify(config)};`);

  await Promise.all([
    succeed(runNode(['node_modules/typescript/bin/tsc'], { cwd: folder })),
    succeed(runNode(['node_modules/vite/bin/vite.js', 'build'], { cwd: folder })),
  ]);
}

/** A step is a section whose heading starts with a number. */
function filesAfterEachStep({ path, tokens }: Page): Map<string, Map<string, string>> {
  const headings = tokens.flatMap(({ type }, index) => (type === 'heading_open' ? [index] : []));
  const steps = new Map<string, Map<string, string>>();
  headings.forEach((start, index) => {
    const number = /^\d+/.exec(tokens[start + 1].content)?.[0];
    const tokensSoFar = tokens.slice(0, headings[index + 1]);
    if (number) steps.set(`step-${number}`, filesOf({ path, tokens: tokensSoFar }));
  });
  return steps;
}
