import { expect } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { Issue } from '../../../samples/tracker/server/api';
import {
  button,
  createIssue,
  eventually,
  field,
  link,
  notices,
  openIssue,
  row,
  shows,
} from './screen';
import { holdWrites, type Traffic } from './traffic';

/** Every title in a race starts with a name such as `race1-shared`, which no edit changes. */
const nameIn = (text = '') => /race\d+-\w+/.exec(text)?.[0];

async function edit(page: Page, { id, title }: Issue, user: string, points: number): Promise<void> {
  await openIssue(page, id);
  await field(page, 'Title').fill(`${title} by ${user}`);
  await field(page, 'Points').fill(String(points));
  await field(page, 'Assignee').selectOption({ index: points % 3 });
  await button(page, 'Save').click();
}

async function remove(page: Page, { id }: Issue): Promise<void> {
  await openIssue(page, id);
  await button(page, 'Delete').click();
  await row(page, id).waitFor({ state: 'detached' });
}

const undo = (page: Page) => button(page, 'Undo').press('Enter');
const move = (page: Page, { id }: Issue, key: 'ArrowLeft' | 'ArrowRight') =>
  row(page, id).getByRole('link').press(key);

/** Ada works in the list and Bo on the board, on the same five issues and at the same time. */
export async function race(name: string, ada: Traffic, bo: Traffic, issues: Issue[]) {
  const [shared, moved, contested, deletedTwice, restored] = issues;
  await field(ada.page, 'Search').fill(name);

  // Deletions wait until both users have acted, so that no row goes from under a click.
  const releases = await Promise.all([holdWrites(ada.page), holdWrites(bo.page)]);
  await Promise.all([
    (async ({ page }) => {
      await remove(page, contested);
      await remove(page, deletedTwice);
      await remove(page, restored);
      await undo(page);
    })(ada),
    (async ({ page }) => {
      await move(page, contested, 'ArrowRight');
      await move(page, restored, 'ArrowLeft');
      await remove(page, deletedTwice);
    })(bo),
  ]);
  for (const release of releases) release();

  await Promise.all([
    (async ({ page }) => {
      await edit(page, shared, 'Ada', 3);
      await edit(page, moved, 'Ada', 4);
      await undo(page);
      await createIssue(page, `${name}-ada`);
      await edit(page, shared, 'Ada again', 5);
    })(ada),
    (async ({ page }) => {
      await move(page, moved, 'ArrowRight');
      await edit(page, shared, 'Bo', 7);
      await move(page, moved, 'ArrowLeft');
      await undo(page);
      await createIssue(page, `${name}-bo`);
      await link(page, 'Board').click();
      await move(page, shared, 'ArrowRight');
    })(bo),
  ]);
  await Promise.all([ada.settled(), bo.settled()]);
}

/** Checks that each failed write has one notice, which names its issue and the server's reason. */
export async function expectFailuresShown(user: Traffic, issues: Issue[]): Promise<void> {
  const titles = new Map([...user.answered, ...issues].map(({ id, title }) => [id, title]));
  const failures = user.answered
    .filter(({ failure }) => failure)
    .map(({ id, title, failure }) => `${nameIn(title ?? titles.get(id))}: ${failure}`);
  expect(failures).not.toEqual([]);
  await eventually(async () => {
    const shown = (await notices(user.page).locator('span').allInnerTexts())
      .filter((text) => text.startsWith('Could not'))
      .map((text) => `${nameIn(text)}: ${text.split('”. ')[1]}`);
    expect(shown.sort()).toEqual(failures.sort());
  });
  await shows(notices(user.page), 'Could not');
}
