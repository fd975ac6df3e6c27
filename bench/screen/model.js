// An issue tracker in plain records: the data, the writes, and each screen computed by brute force.
import { randomIntegers, times } from '../support/data.js';

export const PAGE_SIZE = 50;
const STATUSES = ['open', 'doing', 'review', 'done'];
const ISSUES_PER_USER = 100;
const WATCHED_ROWS = 1000;
/** A due date or a name starts with a rank. Rank 0 sorts before all the data. */
const RANKS = 100_000;

export const idOf = (record) => record.id;
/** A server that replies in a microtask, with the fields that it was sent. */
export const send = (id, patch) => Promise.resolve({ id, ...patch });
export const isOpen = (issue) => issue.status === 'open';
export const compareText = (a, b) => Number(a > b) - Number(a < b);

/** The first page of open issues by due date. */
export const firstByDue = (openIssues) =>
  openIssues.toSorted((a, b) => a.due - b.due).slice(0, PAGE_SIZE);

/** The first page of `[id, assignee's name]`, by name and then id. */
export const firstByAssignee = (openIssues, usersById) =>
  openIssues
    .map(({ id, assignee }) => [id, usersById[assignee].name])
    .sort((a, b) => compareText(a[1], b[1]) || a[0] - b[0])
    .slice(0, PAGE_SIZE);

/** `[count, sum of points]` by status. */
export function totalsByStatus(issues) {
  const totals = {};
  for (const { status, points } of issues) {
    totals[status] ??= [0, 0];
    totals[status][0]++;
    totals[status][1] += points;
  }
  return totals;
}

export class Model {
  #random = randomIntegers();
  /** Makes every due date and name unique, so that no library's way to break ties matters. */
  #serial = 0;

  constructor(issueCount) {
    const random = this.#random;
    this.users = times(issueCount / ISSUES_PER_USER, (id) => ({
      id,
      name: this.#nameAt(1 + random(RANKS)),
    }));
    this.issues = times(issueCount, (id) => ({
      id,
      title: `Issue number ${id}`,
      status: STATUSES[random(STATUSES.length)],
      assignee: random(this.users.length),
      due: this.#dueAt(1 + random(RANKS)),
      points: 1 + random(13),
    }));
    const watchedCount = Math.min(WATCHED_ROWS, issueCount / 10);
    this.watchedIds = times(watchedCount, (slot) => slot * (issueCount / watchedCount));
  }

  /** A copy of the records that shares nothing with the model, as a server's response would be. */
  fetch() {
    return JSON.parse(JSON.stringify({ users: this.users, issues: this.issues }));
  }

  /** What the subscribers of a screen should have seen last. */
  expected(screen) {
    const { issues, users } = this;
    if (screen === 'totals') return totalsByStatus(issues);
    if (screen === 'row') return this.watchedIds.map((id) => issues[id].points);
    if (screen === 'joined') return firstByAssignee(issues.filter(isOpen), users);
    return firstByDue(issues.filter(isOpen)).map(({ id, title }) => [id, title]);
  }

  /** An endless series of `{ id, patch }` for a screen. Each is applied to the model as it is taken. */
  *writes(screen) {
    const records = screen === 'joined' ? this.users : this.issues;
    for (const [{ id }, patch] of this.#changes(screen)) {
      Object.assign(records[id], patch);
      yield { id, patch };
    }
  }

  #changes(screen) {
    if (screen === 'totals') return this.#totalsChanges();
    if (screen === 'row') return this.#rowChanges();
    const openIssues = this.issues.filter(isOpen);
    if (screen === 'sorted') {
      return this.#pageChanges(this.issues, openIssues, 'due', (rank) => this.#dueAt(rank));
    }
    const busyUsers = [...new Set(openIssues.map(({ assignee }) => this.users[assignee]))];
    return this.#pageChanges(this.users, busyUsers, 'name', (rank) => this.#nameAt(rank));
  }

  /**
   * Every other change moves a listed record to the top of the page, or back to where it was. The
   * rest move a record within the later half of the order. So the data keeps its shape.
   */
  *#pageChanges(records, listedRecords, field, valueAt) {
    const middle = valueAt(RANKS / 2);
    const early = listedRecords.filter((record) => record[field] < middle);
    const late = records.filter((record) => record[field] > middle);
    const lateChange = () => [
      this.#pick(late),
      { [field]: valueAt(RANKS / 2 + this.#random(RANKS / 2)) },
    ];
    for (;;) {
      const raised = this.#pick(early);
      const original = raised[field];
      yield [raised, { [field]: valueAt(0) }];
      yield lateChange();
      yield [raised, { [field]: original }];
      yield lateChange();
    }
  }

  *#totalsChanges() {
    for (;;) {
      yield withOtherPoints(this.#pick(this.issues));
      const issue = this.#pick(this.issues);
      yield [issue, { status: this.#pick(STATUSES.filter((status) => status !== issue.status)) }];
    }
  }

  *#rowChanges() {
    for (;;) yield withOtherPoints(this.issues[this.#pick(this.watchedIds)]);
  }

  #pick(items) {
    return items[this.#random(items.length)];
  }

  #dueAt(rank) {
    return rank * 2 ** 25 + this.#serial++;
  }

  #nameAt(rank) {
    return `${String(rank).padStart(6, '0')}u${(this.#serial++).toString(36)}`;
  }
}

const withOtherPoints = (issue) => [issue, { points: (issue.points % 13) + 1 }];
