import { expect, test } from '@jest/globals';
import type { ConsoleMessage, Locator, Page } from 'playwright-core';
import { useSample, type OpenOptions } from '../support/use-sample';

const sample = useSample('dispatch');

async function openBoard(options?: OpenOptions): Promise<Page> {
  const page = await sample.open({ viewport: { width: 1000, height: 560 }, ...options });
  page.setDefaultTimeout(20_000);
  const failOnWarning = (message: ConsoleMessage) => {
    if (message.type() === 'warning') sample.problems.push(message.text());
  };
  page.on('console', failOnWarning);
  (await page.consoleMessages()).forEach(failOnWarning);
  await shows(total(page, 'Vehicles'), '2,000');
  await rows(page).first().waitFor();
  return page;
}

const rows = (page: Page) => page.locator('app-vehicle-list').getByRole('option');
const card = (page: Page, number: number) =>
  page.locator(`app-job-card:has(small:text-is("${number}"))`);
const total = (page: Page, label: string) => page.locator(`dt:text-is("${label}") + dd`);
const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });
const shows = (locator: Locator, hasText: string | RegExp) =>
  locator.filter({ hasText }).first().waitFor();
const column = (page: Page, index: number) =>
  rows(page).locator(`> :nth-child(${index})`).allInnerTexts();
const picture = (page: Page) =>
  page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
const frames = (page: Page, count: number) =>
  page.evaluate(async (left) => {
    while (left-- > 0) await new Promise(requestAnimationFrame);
  }, count);
const hasFocus = (locator: Locator) => locator.and(locator.page().locator(':focus')).waitFor();
const selectedRow = (page: Page) => page.getByRole('option', { selected: true });

async function pause(page: Page): Promise<void> {
  await button(page, 'Open the inspector').click();
  await button(page, 'Pause').click();
  await button(page, 'Close the inspector').click();
}

async function nextReport(page: Page): Promise<void> {
  const list = await page.locator('app-vehicle-list').elementHandle();
  await page.waitForFunction(([it, before]) => it!.textContent !== before, [
    list,
    await list!.textContent(),
  ] as const);
}

test('the feed moves the map and the list, until the inspector pauses the world', async () => {
  const page = await openBoard();
  await nextReport(page);
  const before = await picture(page);
  await nextReport(page);
  expect(await picture(page)).not.toBe(before);

  await pause(page);
  const still = [await picture(page), await column(page, 3)];
  await frames(page, 45);
  expect([await picture(page), await column(page, 3)]).toEqual(still);
});

test('the map shows a selection and follows a resize while the inspector has paused', async () => {
  const page = await openBoard();
  await nextReport(page);
  await pause(page);
  const unselected = await picture(page);
  await rows(page).nth(2).click();
  await page.waitForFunction(
    (before) => document.querySelector('canvas')!.toDataURL() !== before,
    unselected,
  );

  await button(card(page, 104), 'Send V-0003').click();
  await page.setViewportSize({ width: 1200, height: 700 });
  await page.waitForFunction(() => {
    const { height, clientHeight } = document.querySelector('canvas')!;
    return height === clientHeight;
  });
  await button(page, 'Open the inspector').click();
  await button(page, 'Resume').waitFor();
  await button(page, 'Close the inspector').click();
  await sample.screenshot(page, 'dispatch-paused');
});

test('the list scrolls through 2,000 vehicles with few rows, and is searched and sorted', async () => {
  const page = await openBoard();
  await pause(page);
  await page.locator('cdk-virtual-scroll-viewport').evaluate((list) => list.scrollTo(0, 1e6));
  await shows(rows(page).last(), 'V-2000');
  expect(await rows(page).count()).toBeLessThan(40);

  await page.getByLabel('Search', { exact: true }).fill(' v-012');
  await shows(page.locator('h2'), '10 shown');
  await button(page, 'Vehicle ↑').click();
  await shows(rows(page).first(), 'V-0129');
  expect(await column(page, 1)).toEqual([...'9876543210'].map((digit) => `V-012${digit}`));

  await button(page, 'Battery').click();
  await button(page, 'Battery ↑').waitFor();
  await frames(page, 2);
  const levels = (await column(page, 4)).map((text) => parseInt(text));
  expect(levels).toHaveLength(10);
  expect(levels).toEqual([...levels].sort((a, b) => a - b));

  await page.getByLabel('Search', { exact: true }).fill('no such driver');
  await page.getByText('No vehicle matches.').waitFor();
});

test("undo and redo take the dispatcher's steps, and the feed neither adds nor ends any", async () => {
  const page = await openBoard();
  await rows(page).nth(2).click();
  await nextReport(page);
  expect(await button(page, 'Undo').isDisabled()).toBe(true);

  await button(card(page, 104), 'Send V-0003').click();
  await shows(rows(page).nth(2), 'On a job');
  await shows(total(page, 'Assigned'), '1');
  await button(card(page, 104), 'Complete').click();
  await card(page, 104).waitFor({ state: 'detached' });
  await nextReport(page);

  await button(page, 'Undo').click();
  await shows(card(page, 104).locator('b'), 'V-0003');
  await button(page, 'Undo').click();
  await shows(total(page, 'Open jobs'), '4');
  expect(await button(page, 'Undo').isDisabled()).toBe(true);
  await nextReport(page);

  await button(page, 'Redo').click();
  await shows(card(page, 104).locator('b'), 'V-0003');
  await button(card(page, 104), 'Unassign').click();
  await shows(card(page, 104), 'Waiting for a vehicle');
  expect(await button(page, 'Redo').isDisabled()).toBe(true);
});

test('a double click acts once, though another button takes the place of the first', async () => {
  const page = await openBoard();
  await button(card(page, 104), 'Send nearest').dblclick({ delay: 100 });
  await frames(page, 2);
  expect(await card(page, 104).getByRole('button').allInnerTexts()).toEqual([
    'Complete',
    'Unassign',
  ]);

  await button(card(page, 104), 'Complete').dblclick({ delay: 100 });
  await frames(page, 2);
  expect(await page.locator('app-job-card p').allInnerTexts()).toEqual(
    Array(3).fill('Waiting for a vehicle'),
  );
});

test('the vehicle list is one Tab stop, and keys move its selection into view', async () => {
  const page = await openBoard();
  const list = page.getByRole('listbox', { name: 'Vehicles' });
  await button(page, 'Status').press('Tab');
  await hasFocus(list);

  for (const [key, id] of [
    ['ArrowDown', 'V-0001'],
    ['PageDown', 'V-0011'],
    ['End', 'V-2000'],
    ['ArrowDown', 'V-2000'],
    ['ArrowUp', 'V-1999'],
    ['Home', 'V-0001'],
  ]) {
    await page.keyboard.press(key);
    await shows(selectedRow(page), id);
    expect(await list.getAttribute('aria-activedescendant')).toBe(id);
    const [row, box] = [(await selectedRow(page).boundingBox())!, (await list.boundingBox())!];
    expect(row.y).toBeGreaterThanOrEqual(box.y - 1);
    expect(row.y + row.height).toBeLessThanOrEqual(box.y + box.height + 1);
  }
  await page.keyboard.press('Tab');
  await hasFocus(page.getByLabel('New job'));
});

test('the focus stays on a job that is assigned, and in the list when the job is completed', async () => {
  const page = await openBoard();
  await button(card(page, 103), 'Send nearest').press('Enter');
  await button(card(page, 103), 'Complete').waitFor();
  await hasFocus(card(page, 103));

  await page.keyboard.press('Tab');
  await hasFocus(button(card(page, 103), 'Complete'));
  await page.keyboard.press('Enter');
  await card(page, 103).waitFor({ state: 'detached' });
  await hasFocus(page.getByRole('group', { name: 'Jobs', exact: true }));
});

test('Ctrl+Z undoes and Ctrl+Shift+Z or Ctrl+Y redoes, except in a text field', async () => {
  const page = await openBoard();
  await button(card(page, 104), 'Send nearest').click();
  for (const [undo, redo] of [
    ['Control+z', 'Control+Shift+Z'],
    ['Meta+z', 'Control+y'],
  ]) {
    await shows(total(page, 'Assigned'), '1');
    await page.keyboard.press(undo);
    await shows(total(page, 'Assigned'), '0');
    await page.keyboard.press(redo);
  }

  await page.getByLabel('New job').pressSequentially('P');
  await page.keyboard.press('Control+z');
  await frames(page, 2);
  expect(await page.getByLabel('New job').inputValue()).toBe('');
  expect(await total(page, 'Assigned').innerText()).toBe('1');
});

test('the board fits the width of a phone', async () => {
  const page = await openBoard({ viewport: { width: 390, height: 1300 } });
  await button(card(page, 104), 'Send nearest').click();
  await shows(total(page, 'Assigned'), '1');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await sample.screenshot(page, 'dispatch-phone');
});

test('a reload keeps the vehicles, the jobs and their links, and a title stays text', async () => {
  const page = await openBoard();
  await page.getByLabel('New job').fill('<i>Piano</i>');
  await page.keyboard.press('Enter');
  await button(card(page, 105), 'Send nearest').click();
  const vehicle = await card(page, 105).locator('b').innerText();
  const drivers = (await column(page, 2)).slice(0, 10);

  await page.reload();
  await shows(card(page, 105).locator('b'), vehicle);
  await rows(page).nth(9).waitFor();
  expect(await card(page, 105).locator('h3').innerText()).toBe('105 <i>Piano</i>');
  expect(await page.locator('app-totals dd').allInnerTexts()).toEqual([
    '2,000',
    expect.any(String),
    expect.any(String),
    '4',
    '1',
  ]);
  expect((await column(page, 2)).slice(0, 10)).toEqual(drivers);
});

test('a damaged save is kept until the dispatcher replaces it', async () => {
  const page = await openBoard({ initScript: () => localStorage.setItem('dispatch', '{"cut') });
  expect(await page.evaluate(() => localStorage.getItem('dispatch'))).toBe('{"cut');
  expect(sample.problems.splice(0)).toEqual([expect.stringContaining('AUTOSAVE_FAILED')]);
  await button(page, 'Replace unreadable save').click();
  await page.waitForFunction(() => localStorage.getItem('dispatch')!.includes('V-2000'));
});

test('alerts tell of an arrival and a low battery, and they and the map select a vehicle', async () => {
  const page = await openBoard({ viewport: { width: 1280, height: 760 } });
  await button(card(page, 101), 'Send nearest').click();
  const vehicle = await card(page, 101).locator('b').innerText();
  await button(page, `${vehicle} reached job 101`).click();
  await button(card(page, 104), `Send ${vehicle}`).waitFor();
  await shows(card(page, 101), 'on site');
  await shows(page.locator('app-alert-list'), /V-\d{4} is low on battery/);

  await page.locator('canvas').click({ position: { x: 480, y: 120 } });
  await button(card(page, 104), `Send ${vehicle}`).waitFor({ state: 'detached' });
  await rows(page).nth(4).click();
  await button(card(page, 103), 'Send V-0005').click();
  await shows(total(page, 'Assigned'), '2');
  await sample.screenshot(page, 'dispatch', { forDocs: true });
});
