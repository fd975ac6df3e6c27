import { expect, test } from '@jest/globals';
import { createRequire } from 'node:module';
import { entryPoints } from '../../../.ci/entry-points.js';

test('the suite runs on RxJS 7.2', () => {
  const fromSource = createRequire(new URL('../../../src/index.ts', import.meta.url));
  expect(fromSource('rxjs/package.json')).toMatchObject({ version: '7.2.0' });
});

// An ES module fails to load if it imports a name that is not exported. Angular needs RxJS 7.4.
test.each(entryPoints.filter(({ output }) => output !== 'angular'))(
  '$specifier imports only what RxJS 7.2 exports',
  async ({ specifier }) => {
    expect(Object.keys((await import(specifier)) as object)).not.toEqual([]);
  },
);
