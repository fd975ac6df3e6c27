import { expect, test } from '@jest/globals';
import { examplesOf } from './support/examples';
import { filesOf } from './support/files';
import { parsePage } from './support/pages';

const blocks = [
  '```ts src/main.ts\nfirst\n```',
  '```html index.html\nmarkup\n```',
  '```ts\nexample\n```',
  '```ts src/main.ts\nsecond\n```',
];
const page = parsePage('tutorial.md', blocks.join('\n\n'));

test('a block with a path is a file, and replaces an earlier block with that path', () => {
  expect([...filesOf(page)]).toEqual([
    ['src/main.ts', 'second\n'],
    ['index.html', 'markup\n'],
  ]);
});

test('a block that is a file is not run as an example', () => {
  expect(examplesOf(page).map(({ code }) => code)).toEqual(['example\n']);
});
