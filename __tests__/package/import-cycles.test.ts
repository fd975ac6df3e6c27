import { afterAll, expect, test } from '@jest/globals';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeScratchFolder, runNode } from '../helpers/run-command';

const folder = makeScratchFolder('cycles');
afterAll(() => rmSync(folder, { recursive: true }));

/** Lints three files, where a imports b, b re-exports c, and c begins with the given import of a. */
async function lintRing(closingImport: string): Promise<string> {
  const files = {
    'a.ts': "import { C } from './b';\nexport class A extends C {}",
    'b.ts': "export { C } from './c';",
    'c.ts': `${closingImport}\nexport class C { a?: A }`,
  };
  for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
  return (await runNode(['node_modules/eslint/bin/eslint.js', '--no-ignore', folder])).failure;
}

test('lint rejects an import cycle', async () => {
  expect(await lintRing("import { A } from './a';")).toContain('import-x/no-cycle');
});

test('lint allows a cycle that only `import type` closes', async () => {
  expect(await lintRing("import type { A } from './a';")).toBe('');
});
