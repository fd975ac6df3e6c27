import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { ESLint } from 'eslint';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { makeScratchFolder, root, runNode } from '../helpers/run-command';

type Import = [importingFolder: string, importedFile: string];

const rejected: Import[] = [
  ['src/support', 'src/core/part'],
  ['src/core', 'src/features/part'],
  ['src/core', 'src/index'],
  ['src/features', 'src/internal/index'],
  ['src/internal', 'src/data/codec/index'],
  ['src/data/codec', 'src/core/part'],
  ['src/data/codec', 'src/data/persist/index'],
  ['src/data/persist', 'src/data/codec/part'],
  ['src/data/persist', 'src/data/sync/index'],
  ['src/data/sync', 'src/data/persist/index'],
  ['src/data/sync', 'src/input/index'],
  ['src/bindings/react', 'src/support/part'],
  ['src/spatial', 'src/features/part'],
  ['src/inspector', 'src/data/persist/part'],
  ['__tests__/core', 'src/core/part'],
  ['__tests__/core', 'src/index'],
];
const allowed: Import[] = [
  ['src/core', 'src/support/part'],
  ['src/features', 'src/core/part'],
  ['src/internal', 'src/features/part'],
  ['src/data/codec', 'src/internal/index'],
  ['src/data/sync', 'src/data/codec/index'],
  ['src/inspector', 'src/data/persist/index'],
  ['src/bindings/react', 'src/index'],
];

const folder = makeScratchFolder('layers');
let results: ESLint.LintResult[];

const importerOf = ([from, to]: Import): string =>
  join(folder, from, `imports-${to.replaceAll('/', '-')}.ts`);

function write(file: string, code: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, code);
}

function brokenRulesOf(...pair: Import): (string | null)[] | undefined {
  const result = results.find(({ filePath }) => filePath === importerOf(pair));
  return result?.messages.map(({ ruleId }) => ruleId);
}

beforeAll(async () => {
  for (const [from, to] of [...rejected, ...allowed]) {
    const code = `import type { A } from '${relative(from, to)}';\nexport type B = A[];`;
    write(join(folder, `${to}.ts`), 'export type A = string;');
    write(importerOf([from, to]), code);
  }
  const eslint = join(root, 'node_modules/eslint/bin/eslint.js');
  const flags = ['--config', join(root, 'eslint.config.js'), '--format', 'json'];
  const { stdout } = await runNode([eslint, ...flags, '.'], { cwd: folder });
  results = JSON.parse(stdout) as ESLint.LintResult[];
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each(rejected)('lint rejects a type import in %s of %s', (from, to) => {
  expect(brokenRulesOf(from, to)).toEqual([expect.stringMatching(/no-restricted-(paths|imports)/)]);
});

test.each(allowed)('lint allows a type import in %s of %s', (from, to) => {
  expect(brokenRulesOf(from, to)).toEqual([]);
});
