import { expect } from '@jest/globals';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Locator, Page } from 'playwright-core';
import type { Issue, Status, User } from '../../../samples/tracker/server/api';

export const statusNames: Record<Status, string> = {
  backlog: 'Backlog',
  todo: 'To do',
  doing: 'In progress',
  done: 'Done',
};
const priorityNames = { 1: 'Urgent', 2: 'High', 3: 'Medium', 4: 'Low' };

export const rows = (within: Page | Locator) => within.locator('[data-id]');
export const row = (within: Page | Locator, id: number) => within.locator(`[data-id="${id}"]`);
export const column = (page: Page, status: Status) =>
  page.getByRole('region', { name: statusNames[status], exact: true });
export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
export const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true });
export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });
export const notices = (page: Page) => page.getByRole('log').locator('.notice');
export const shows = (locator: Locator, hasText: string | RegExp) =>
  locator.filter({ hasText }).first().waitFor();
export const hasFocus = (locator: Locator) =>
  locator.and(locator.page().locator(':focus')).waitFor();
export const isBusy = (locator: Locator) =>
  locator.and(locator.page().locator('[aria-busy="true"]')).waitFor();
export const isSaved = (locator: Locator) =>
  locator.and(locator.page().locator(':not([aria-busy="true"])')).waitFor();

/** Repeats a check until it passes, and throws its last error after 20 seconds. */
export async function eventually(check: () => Promise<void> | void): Promise<void> {
  const deadline = Date.now() + 20_000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

export async function openIssue(page: Page, id: number): Promise<void> {
  await row(page, id).getByRole('link').click();
  await page.getByRole('heading', { name: `Issue #${id}` }).waitFor();
}

export async function createIssue(page: Page, title: string): Promise<void> {
  await link(page, 'New issue').click();
  await page.getByRole('heading', { name: 'New issue' }).waitFor();
  await field(page, 'Title').fill(title);
  await button(page, 'Create').click();
  await button(page, 'Create').waitFor({ state: 'detached' });
}

/** Checks that the page holds exactly these issues, which are ordered by id. */
export async function expectExport(page: Page, issues: Issue[]): Promise<void> {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Export').click(),
  ]);
  const held: Issue[] = JSON.parse(await readFile(await download.path(), 'utf8'));
  // Jest is slow to compare 50,000 records, so it gets only the first pair that differs.
  const index = held.findIndex((issue, at) => !isDeepStrictEqual(issue, issues[at]));
  expect([held.length, held[index]]).toEqual([issues.length, issues[index]]);
}

/** Waits until the rows or cards show exactly these issues, in order, with none pending. */
export function expectRows(shownRows: Locator, issues: Issue[], users: User[]): Promise<void> {
  const expected = issues.map(({ id, title, status, priority, points, assigneeId }) => [
    `#${id}`,
    title,
    statusNames[status],
    priorityNames[priority],
    `${points} pt`,
    users.find((user) => user.id === assigneeId)?.name ?? 'Unassigned',
    'false',
  ]);
  return eventually(async () => {
    const shown = await shownRows.evaluateAll((elements) =>
      elements.map((element) => [
        ...[...element.children].slice(0, 6).map((cell) => cell.textContent!.trim()),
        element.getAttribute('aria-busy'),
      ]),
    );
    expect(shown).toEqual(expected);
  });
}

/** Waits until the totals are those of these issues. */
export function expectTotals(page: Page, issues: Issue[]): Promise<void> {
  const expected = Object.entries(statusNames).flatMap(([status, name]) => {
    const group = issues.filter((issue) => issue.status === status);
    const points = group.reduce((sum, issue) => sum + issue.points, 0);
    return [name, group.length.toLocaleString('en'), `${points.toLocaleString('en')} points`];
  });
  const cells = page.locator('app-totals').locator('dt, b, small');
  return eventually(async () => expect(await cells.allTextContents()).toEqual(expected));
}

/** The list's order: by the assignee's name, the unassigned last, and then the newest first. */
export function byAssignee(issues: Issue[], users: User[]): Issue[] {
  const sorted = [...users].sort((a, b) => a.name.localeCompare(b.name));
  const ranks = new Map<number | undefined, number>(sorted.map(({ id }, rank) => [id, rank]));
  const rankOf = (issue: Issue) => ranks.get(issue.assigneeId) ?? users.length;
  return [...issues].sort((a, b) => rankOf(a) - rankOf(b) || b.id - a.id);
}
