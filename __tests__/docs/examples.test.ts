import { beforeAll, expect, test } from '@jest/globals';
import { checkExamples } from './support/check-examples';
import { examplesOf } from './support/examples';
import { readManual } from './support/pages';

const examples = readManual().flatMap(examplesOf);
let problems: string[];

beforeAll(async () => {
  problems = await checkExamples(examples, { skipTypeCheck: 'SKIP_TYPE_CHECKS' in globalThis });
}, 300_000);

test('the README has an example that states its output', () => {
  expect(examples.some(({ page, expected }) => page === 'README.md' && expected.length)).toBe(true);
});

examples.forEach(({ page, line }, index) => {
  test(`the example at ${page}:${line} compiles, runs and prints what it states`, () => {
    expect(problems[index]).toBe('');
  });
});
