import { expect, test } from '@jest/globals';
import { runCompiler } from './helpers/run-command';

// Jest only strips types, so this is the test that judges the files in __tests__/types.
test('the type tests, the other tests and the arena sample all compile', async () => {
  const { stdout, failure } = await runCompiler('tsconfig.json', '--listFiles');

  expect(stdout.split('\n').filter((line) => /error TS\d+|^\s+\S/.test(line))).toEqual([]);
  expect(failure).toBe('');
  expect(stdout).toContain('/__tests__/types/');
  expect(stdout).toContain('/samples/arena/main.ts');
}, 300_000);
