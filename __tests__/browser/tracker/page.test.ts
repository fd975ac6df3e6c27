import { expect, test } from '@jest/globals';
import type { Locator, Page } from 'playwright-core';
import { statuses, type Issue, type User } from '../../../samples/tracker/server/api';
import { useSample, type OpenOptions } from '../support/use-sample';
import { expectFailuresShown, race } from './race';
import {
  button,
  byAssignee,
  column,
  createIssue,
  eventually,
  expectExport,
  expectRows,
  expectTotals,
  field,
  hasFocus,
  isBusy,
  isSaved,
  link,
  notices,
  row,
  rows,
  shows,
} from './screen';
import { startServer, type Server } from './server';
import { holdWrites, Traffic } from './traffic';

let server: Server;
let users: User[];

const sample = useSample('tracker', async (folder) => {
  server = await startServer(folder);
  users = (await server.call<User[]>('GET users')).body;
  return server;
});

async function open(path: string, options?: OpenOptions): Promise<Page> {
  const page = await sample.open({ path, viewport: { width: 1280, height: 760 }, ...options });
  page.setDefaultTimeout(20_000);
  page.on('console', (message) => {
    if (message.type() === 'warning') sample.problems.push(message.text());
  });
  await shows(page.getByRole('status'), 'Live');
  await rows(page).first().waitFor();
  return page;
}

const stored = async (id: number) => (await server.call(`GET issues/${id}`)).body;
const expectStored = (id: number, fields: Partial<Issue>) =>
  eventually(async () => expect(await stored(id)).toMatchObject(fields));

/** Chromium logs each failed request as an error. */
function allowFailedWrites(): void {
  const others = sample.problems.filter((text) => !/status of [45]0\d.*\/api\/issues/.test(text));
  sample.problems.splice(0, Infinity, ...others);
}

test('the list shows 50,000 issues by assignee in few rows, with totals and a search', async () => {
  const page = await open('', { viewport: { width: 1400, height: 760 } });
  const issues = byAssignee((await server.snapshot()).issues, users);
  await shows(page.getByRole('status'), '50,000 issues');
  await expectTotals(page, issues);
  await expectRows(rows(page), issues.slice(0, await rows(page).count()), users);

  await page.locator('cdk-virtual-scroll-viewport').evaluate((list) => list.scrollTo(0, 1e7));
  await row(page, issues.at(-1)!.id).waitFor();
  expect(await rows(page).count()).toBeLessThan(40);

  await field(page, 'Search').fill(' REFUNDS staging polish');
  const found = issues.filter(({ title }) => title === 'Polish refunds on staging');
  expect(found.length).toBeGreaterThan(1);
  await expectRows(rows(page), found, users);
  await field(page, 'Search').fill('no such issue');
  await page.getByText('No issue matches.').waitFor();

  await field(page, 'Search').fill('checkout phones');
  await shows(rows(page).nth(8), 'checkout form on phones');
  await rows(page).nth(2).getByRole('link').click();
  await button(page, 'Save').waitFor();
  await sample.screenshot(page, 'tracker', { forDocs: true });
});

test('the board loads more pages, and a card is moved by dragging and by keys', async () => {
  const page = await open('board');
  const todo = (await server.call<{ issues: Issue[] }>('GET issues?status=todo&limit=40')).body;
  await expectRows(rows(column(page, 'todo')), todo.issues.slice(0, 20), users);
  await button(column(page, 'todo'), 'Load more').click();
  await expectRows(rows(column(page, 'todo')), todo.issues, users);

  const { id } = todo.issues[0];
  await row(page, id).hover({ position: { x: 8, y: 8 } });
  const target = (await column(page, 'done').boundingBox())!;
  await page.mouse.down();
  await page.mouse.move(target.x + target.width / 2, target.y + 200, { steps: 8 });
  await page.mouse.up();
  await expectStored(id, { status: 'done' });

  await row(column(page, 'done'), id).getByRole('link').press('ArrowLeft');
  await hasFocus(row(column(page, 'doing'), id).getByRole('link'));
  await expectStored(id, { status: 'doing' });
  await page.keyboard.press('Control+z');
  await isSaved(row(column(page, 'done'), id));
  await expectStored(id, { status: 'done' });
  await sample.screenshot(page, 'tracker-board');
});

test('a link opens a form that checks its input, keeps a draft and saves markup as text', async () => {
  const { id } = await server.create({ title: 'Linked', assigneeId: 5 });
  const page = await open(`issues/${id}`);
  expect(await field(page, 'Title').inputValue()).toBe('Linked');
  await field(page, 'Title').fill(' ');
  await button(page, 'Save').click();
  await page.getByText('Enter a title.').waitFor();

  const title = '<img src=x onerror=alert(1)> <b>bold</b>';
  await field(page, 'Title').fill(title);
  await server.call(`PATCH issues/${id}`, { title: 'Renamed elsewhere', points: 8 });
  await eventually(async () => expect(await field(page, 'Points').inputValue()).toBe('8'));
  await field(page, 'Assignee').selectOption('Unassigned');
  await button(page, 'Save').click();
  await expectStored(id, { title, points: 8, version: 3 });
  expect(await stored(id)).not.toHaveProperty('assigneeId');
  await field(page, 'Search').fill('onerror');
  await expectRows(rows(page), [await stored(id)], users);

  await server.call(`DELETE issues/${id}`);
  await page.getByText('This issue does not exist').waitFor();
});

test('an issue is found, edited, deleted and restored with the keyboard alone', async () => {
  const { id } = await server.create({ title: 'Keyed older' });
  const newer = await server.create({ title: 'Keyed newer' });
  const page = await open('issues');
  const tabTo = (target: Locator) =>
    eventually(async () => {
      await page.keyboard.press('Tab');
      expect(await target.evaluate((element) => element.matches(':focus'))).toBe(true);
    });
  await tabTo(field(page, 'Search'));
  await page.keyboard.insertText('keyed');
  await shows(page.getByRole('status'), '2 issues');
  await tabTo(row(page, newer.id).getByRole('link'));
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await hasFocus(page.getByRole('heading', { name: `Issue #${id}` }));

  await tabTo(field(page, 'Title'));
  await page.keyboard.type('Keyed in\n');
  await expectStored(id, { title: 'Keyed in' });
  await page.keyboard.press('Escape');
  await hasFocus(row(page, id).getByRole('link'));

  await page.keyboard.press('Enter');
  await hasFocus(page.getByRole('heading', { name: `Issue #${id}` }));
  await tabTo(button(page, 'Delete'));
  await page.keyboard.press('Enter');
  await row(page, id).waitFor({ state: 'detached' });
  await page.keyboard.press('Control+z');
  await expectStored(id, { title: 'Keyed in', version: 4 });
  await expectRows(rows(page), [newer, await stored(id)], users);
});

test('the list, the form and the board fit the width of a phone', async () => {
  const page = await open('issues', { viewport: { width: 390, height: 800 }, hasTouch: true });
  const expectToFit = async (name: string) => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await sample.screenshot(page, `tracker-phone-${name}`);
  };
  await expectToFit('list');
  await rows(page).first().getByRole('link').tap();
  await button(page, 'Save').waitFor();
  await expectToFit('form');
  await button(page, 'Close').tap();
  await link(page, 'Board').tap();
  const card = rows(column(page, 'backlog')).first();
  const id = Number(await card.getAttribute('data-id'));
  await expectToFit('board');
  await button(card, 'Move to To do').tap();
  await expectStored(id, { status: 'todo' });
});

test('a new issue shows at once and keeps its row, and a failed edit is taken back', async () => {
  const page = await open('issues');
  await field(page, 'Search').fill('hopeful');
  const release = await holdWrites(page);
  await createIssue(page, 'Hopeful');
  await isBusy(rows(page));
  const element = await rows(page).elementHandle();
  release();
  await isSaved(rows(page));
  const id = Number(await element!.getAttribute('data-id'));
  expect(await element!.evaluate((it) => it.isConnected)).toBe(true);
  await page.waitForURL(`**/issues/${id}`);

  const refusal = { status: 500, json: { message: 'Not today.' } };
  await page.route(`**/api/issues/${id}`, (route) => route.fulfill(refusal), { times: 1 });
  await field(page, 'Title').fill('Hopeful again');
  await button(page, 'Save').click();
  await shows(notices(page), /Hopeful again.*Not today/);
  await expectRows(rows(page), [{ ...(await stored(id)), title: 'Hopeful' }], users);
  await button(notices(page), 'Retry').click();
  await expectStored(id, { title: 'Hopeful again' });
  allowFailedWrites();
});

test('a page that has missed events loads the issues again, and keeps its pending edit', async () => {
  const edited = await server.create({ title: 'Missed edit' });
  const deleted = await server.create({ title: 'Missed deletion' });
  // The first stream hears nothing until it is let through, and then asks for a lost revision.
  let reconnect!: () => void;
  const reconnected = new Promise<void>((resolve) => (reconnect = resolve));
  const page = await sample.open({ path: 'about:blank', viewport: { width: 1280, height: 760 } });
  await page.route(
    '**/api/events*',
    (route) => reconnected.then(() => route.continue({ url: `${server.url}api/events?since=0` })),
    { times: 1 },
  );
  const release = await holdWrites(page);
  await page.goto(`${server.url}issues/${edited.id}`);
  await field(page, 'Search').fill('missed');
  await field(page, 'Title').fill('Missed nothing');
  await button(page, 'Save').click();
  await server.call(`PATCH issues/${edited.id}`, { points: 13 });
  await server.call(`DELETE issues/${deleted.id}`);
  await row(page, deleted.id).waitFor();

  reconnect();
  await row(page, deleted.id).waitFor({ state: 'detached' });
  await isBusy(row(page, edited.id).filter({ hasText: /Missed nothing.*13 pt/ }));
  release();
  await expectRows(rows(page), [{ ...edited, title: 'Missed nothing', points: 13 }], users);
});

test('two users of a flaky server end up equal to the database, and see each failure', async () => {
  const viewport = { width: 1600, height: 1000 };
  const pages = await Promise.all([open('issues', { viewport }), open('board', { viewport })]);
  const [ada, bo] = pages.map((page) => new Traffic(page));
  const rounds: string[] = [];
  const raced: Issue[] = [];
  const hasSeenEverything = () => {
    const saved = [...ada.answered, ...bo.answered].filter(({ failure }) => !failure);
    const bothFailed = [ada, bo].every(({ answered }) => answered.some(({ failure }) => failure));
    const kinds = new Set<string>(saved.map(({ kind }) => kind));
    return bothFailed && ['create', 'edit', 'delete'].every((kind) => kinds.has(kind));
  };

  // Which writes fail depends on their order of arrival, so one round may not be enough.
  while (!hasSeenEverything()) {
    expect(rounds.length).toBeLessThan(6);
    const round = `race${rounds.length + 1}`;
    rounds.push(round);
    const issues: Issue[] = [];
    for (const part of ['shared', 'moved', 'contested', 'twice', 'restored']) {
      issues.push(await server.create({ title: `${round}-${part}` }));
    }
    raced.push(...issues);
    const flaky = ada.page.getByRole('switch', { name: 'Slow and flaky server' });
    await Promise.all([ada.page.waitForResponse('**/api/flaky'), flaky.check()]);
    await race(round, ada, bo, issues);
    await Promise.all([ada.page.waitForResponse('**/api/flaky'), flaky.uncheck()]);
  }

  // Events arrive in order, so a page that shows this issue has received all the others.
  const last = await server.create({ title: 'race-over' });
  await sample.screenshot(ada.page, 'tracker-flaky');
  await field(ada.page, 'Search').fill(last.title);
  await Promise.all(pages.map((page) => row(page, last.id).waitFor()));
  const { issues } = await server.snapshot();
  for (const status of statuses) {
    const cards = rows(column(bo.page, status)).filter({ hasText: 'race' });
    const newest = issues.filter((issue) => issue.status === status && issue.id >= raced[0].id);
    await expectRows(cards, newest.reverse(), users);
  }
  for (const user of [ada, bo]) {
    await link(user.page, 'Issues').click();
    for (const round of rounds) {
      await field(user.page, 'Search').fill(round);
      const found = issues.filter(({ title }) => title.startsWith(round));
      await expectRows(rows(user.page), byAssignee(found, users), users);
    }
    await expectTotals(user.page, issues);
    await expectExport(user.page, issues);
    await expectFailuresShown(user, raced);
  }
  allowFailedWrites();
});
