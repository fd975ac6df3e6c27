import { expect, test } from '@jest/globals';
import { runCompiler } from '../helpers/run-command';
import { launchChromium, watchForProblems } from './support/chromium';

test('the browser tests compile', async () => {
  expect((await runCompiler('__tests__/browser')).failure).toBe('');
});

test('logged errors, uncaught errors and unhandled rejections count as problems', async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const problems: string[] = [];
    watchForProblems(page, problems);
    await page.setContent(`<script>
      console.log('harmless');
      console.error('logged');
      Promise.reject(new Error('rejected'));
      throw new Error('thrown');
    </script>`);
    await page.evaluate(() => new Promise(requestAnimationFrame));

    expect(problems).toEqual(
      ['logged', 'thrown', 'rejected'].map((word) => expect.stringContaining(word)),
    );
  } finally {
    await browser.close();
  }
});
