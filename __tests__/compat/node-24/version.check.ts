import { expect, test } from '@jest/globals';

test('the suite runs on Node.js 24', () => {
  expect(process.version).toMatch(/^v24\./);
});
