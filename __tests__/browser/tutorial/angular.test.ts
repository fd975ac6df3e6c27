import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { setTimeout } from 'node:timers/promises';
import type { Page, Route } from 'playwright-core';
import type { Site } from '../support/serve';
import { startScript } from '../support/start-script';
import { useSite } from '../support/use-sample';
import { serveSteps, type TutorialSite } from './angular-site';

const HOME = 'Write the home page';
const FONTS = 'Choose the fonts';
const PRICES = 'Publish the prices';
const CONTACT = 'Test the contact page';
const OFFICE = ['Order new chairs', 'Paint the kitchen'];

let site: TutorialSite;
let api: Site;

const tutorial = useSite(async () => {
  site = await serveSteps();
  return site;
});

beforeEach(async () => {
  api = await startScript(['api.mjs'], site.folder);
});

afterEach(() => api.close());

/** Opens the screen as it is after a step. The route does the work of `proxy.conf.json`. */
function openStep(step: number): Promise<Page> {
  const toApi = (route: Route) =>
    route.continue({ url: route.request().url().replace(site.url, `${api.url}/`) });
  return tutorial.open({
    path: `?step=${step}`,
    prepare: (page) => page.route('**/api/**', toApi),
  });
}

/** Holds back the page's edits until the returned function is called. */
async function holdEdits(page: Page): Promise<() => void> {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/api/tasks/*', async (route) => {
    await released;
    await route.fallback();
  });
  return release;
}

/** Waits until the elements that match a selector have the given texts, in order. */
async function expectTexts(page: Page, selector: string, expected: string[]): Promise<void> {
  const read = async () => (await page.locator(selector).allInnerTexts()).map((t) => t.trim());
  const deadline = Date.now() + 15_000;
  while (Date.now() < deadline && String(await read()) !== String(expected)) await setTimeout(20);
  expect(await read()).toEqual(expected);
}

const expectRows = (page: Page, titles: string[]) =>
  expectTexts(page, 'app-task-row > :first-child', titles);
const expectTicked = (page: Page, titles: string[]) =>
  expectTexts(page, 'app-task-row label:has(:checked)', titles);
const expectSaving = (page: Page, titles: string[]) => expectTexts(page, '.saving label', titles);
const expectTotals = (page: Page, text: string) => expectTexts(page, 'app-task-totals', [text]);

test('after step 2, upserts of one id make one row', async () => {
  const page = await openStep(2);
  await page.getByRole('button').dblclick();
  await expectRows(page, ['Buy oat milk', 'Mend the gate']);
});

test("after step 3, another project's tasks take the place of the first's", async () => {
  const page = await openStep(3);
  await expectRows(page, [HOME, FONTS, PRICES, CONTACT]);
  await page.getByLabel('Project').selectOption('Office');
  await expectRows(page, OFFICE);
});

test('after step 3, the page says so when the API has stopped', async () => {
  await api.close();
  const page = await openStep(3);
  await expectTexts(page, '[role=alert]', ['The tasks could not be loaded.']);
  expect(tutorial.problems.splice(0)).toEqual([expect.stringContaining('CONNECTION_REFUSED')]);
});

test('after step 4, the rows follow the search and the order', async () => {
  const page = await openStep(4);
  await expectRows(page, [PRICES, CONTACT, HOME, FONTS]);
  await page.getByLabel('Search').fill('page');
  await expectRows(page, [CONTACT, HOME]);
  await page.getByLabel('Shortest first').check();
  await expectRows(page, [HOME, CONTACT]);
  await page.getByLabel('Search').clear();
  await expectRows(page, [PRICES, HOME, CONTACT, FONTS]);
});

test('after step 5, the totals follow the project and not the search', async () => {
  const page = await openStep(5);
  await page.getByLabel('Search').fill('fonts');
  await expectRows(page, [FONTS]);
  await expectTotals(page, '3 open, 9 h to go, 1 done');
  await page.getByLabel('Project').selectOption('Office');
  await expectTotals(page, '2 open, 8 h to go, 0 done');
});

test('after step 6, edits show at once, and only the refused one is taken back', async () => {
  const page = await openStep(6);
  const release = await holdEdits(page);
  await page.getByLabel(CONTACT).click();
  await expectTotals(page, '2 open, 4 h to go, 2 done');
  await page.getByLabel(PRICES).click();
  await expectRows(page, [HOME, FONTS, PRICES, CONTACT]);
  await expectSaving(page, [PRICES, CONTACT]);
  await expectTotals(page, '1 open, 3 h to go, 3 done');

  release();
  await expectTexts(page, '[role=alert]', ['The prices have not been approved.']);
  await expectSaving(page, []);
  await expectRows(page, [PRICES, HOME, FONTS, CONTACT]);
  await expectTicked(page, [FONTS, CONTACT]);
  await expectTotals(page, '2 open, 4 h to go, 2 done');
  expect(tutorial.problems.splice(0)).toEqual([expect.stringContaining('409')]);
  await tutorial.screenshot(page, 'angular-tutorial');

  await page.reload();
  await expectTicked(page, [FONTS, CONTACT]);
});

test('after step 6, a late reply does not bring a task into another project', async () => {
  const page = await openStep(6);
  const release = await holdEdits(page);
  await page.getByLabel(CONTACT).click();
  await page.getByLabel('Project').selectOption('Office');
  await expectRows(page, OFFICE);

  const replied = page.waitForEvent('requestfinished');
  release();
  await replied;
  await page.getByLabel(OFFICE[0]).click();
  await expectRows(page, [OFFICE[1], OFFICE[0]]);
});
