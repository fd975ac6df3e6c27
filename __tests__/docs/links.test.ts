import { expect, test } from '@jest/globals';
import { brokenLinksOf } from './support/links';
import { parsePage, readManual, readPage } from './support/pages';

test.each([...readManual(), readPage('CONTRIBUTING.md')])(
  'every relative link in $path leads somewhere',
  (page) => {
    expect(brokenLinksOf(page)).toEqual([]);
  },
);

test('a link to a missing file, image or heading is found', () => {
  const text = [
    '# The `size$` stream',
    '[good](../LICENSE) [good](#the-size-stream) [elsewhere](https://example.com/page)',
    '[bad](none.md) [bad](#none) [bad](../README.md#none) ![bad](none.png) <img src="none.svg">',
  ].join('\n\n');

  expect(brokenLinksOf(parsePage('docs/page.md', text))).toEqual([
    'none.md',
    '#none',
    '../README.md#none',
    'none.png',
    'none.svg',
  ]);
});
