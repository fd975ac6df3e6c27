import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { root } from '../../helpers/run-command';
import { buildSample } from './build-sample';
import { launchChromium, watchForProblems } from './chromium';
import { serveFolder, type Site } from './serve';

export interface OpenOptions extends BrowserContextOptions {
  /** Relative to the sample's address. */
  readonly path?: string;
  /** Runs in the page before its own scripts. */
  readonly initScript?: () => void;
  /** Runs before the page goes to its address, for example to route its requests. */
  readonly prepare?: (page: Page) => Promise<unknown>;
}

export interface Sample {
  /** Opens a page with storage of its own. It is closed when the test ends. */
  open(options?: OpenOptions): Promise<Page>;
  /** What has gone wrong in this test's pages. A test that expects a problem takes it out. */
  readonly problems: string[];
  /**
   * Saves .cache/screenshots/<name>.png. If it is `forDocs` and SCREENSHOTS is set, also saves a
   * copy in docs/images, cut to 256 colours to keep the repository small.
   */
  screenshot(page: Page, name: string, options?: { readonly forDocs?: boolean }): Promise<void>;
}

/**
 * Builds and serves a sample for the tests of one file. An error in a page fails its test.
 *
 * @param serve - Given the sample's folder, starts its server. The default serves its `dist`.
 */
export function useSample(
  name: string,
  serve = (folder: string): Promise<Site> => serveFolder(join(folder, 'dist')),
): Sample {
  return useSite(async () => serve(await buildSample(name)));
}

/** Starts a site and Chromium for the tests of one file. An error in a page fails its test. */
export function useSite(start: () => Promise<Site>): Sample {
  const problems: string[] = [];
  let site: Site | undefined;
  let browser: Browser | undefined;

  beforeAll(async () => {
    browser = await launchChromium();
    site = await start();
  }, 480_000);

  afterEach(async () => {
    await Promise.all(browser?.contexts().map((context) => context.close()) ?? []);
    expect(problems.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    await site?.close();
  });

  return {
    problems,
    async open({ path = '', initScript, prepare, ...options } = {}) {
      const page = await browser!.newPage({ viewport: { width: 800, height: 500 }, ...options });
      watchForProblems(page, problems);
      if (initScript) await page.addInitScript(initScript);
      await prepare?.(page);
      await page.goto(new URL(path, site!.url).href);
      return page;
    },
    async screenshot(page, image, { forDocs = false } = {}) {
      const picture = await page.screenshot({
        path: join(root, '.cache/screenshots', `${image}.png`),
      });
      if (!forDocs || !process.env.SCREENSHOTS) return;
      const { default: sharp } = await import('sharp');
      mkdirSync(join(root, 'docs/images'), { recursive: true });
      await sharp(picture)
        .png({ palette: true })
        .toFile(join(root, 'docs/images', `${image}.png`));
    },
  };
}
