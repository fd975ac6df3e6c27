/** What the server and the page say to each other. The routes are listed in `app.ts`. */

export const statuses = ['backlog', 'todo', 'doing', 'done'] as const;
export type Status = (typeof statuses)[number];

/** Priority 1 is the most urgent. */
export const priorities = [1, 2, 3, 4] as const;
export type Priority = (typeof priorities)[number];

/** The largest values that the server accepts. */
export const limits = { title: 200, description: 5000, points: 100, page: 500 } as const;

export interface User {
  id: number;
  name: string;
}

export interface Issue {
  id: number;
  title: string;
  description: string;
  status: Status;
  priority: Priority;
  /** A whole number, from 0. */
  points: number;
  /** Absent when the issue is unassigned. */
  assigneeId?: number;
  /** Grows with every write to the issue, including its deletion and its restoration. */
  version: number;
}

/** The part of an issue that users edit. */
export type IssueFields = Omit<Issue, 'id' | 'version'>;

/** The body of `POST /api/issues`. */
export interface NewIssue extends IssueFields {
  /** The sender's temporary, negative id. The `saved` event repeats it to every client. */
  clientKey?: number;
  /** The id of a deleted issue, to restore that issue instead of creating another. */
  id?: number;
}

/** The body of `PATCH /api/issues/:id`. `assigneeId: null` unassigns. */
export type IssuePatch = Partial<Omit<IssueFields, 'assigneeId'>> & { assigneeId?: number | null };

/** The reply to `GET /api/issues`. Pass `revision` to `GET /api/events?since=`. */
export interface IssueSnapshot {
  issues: Issue[];
  revision: number;
}

/** The reply to `GET /api/issues?status=&limit=&after=`, newest first. */
export interface IssuePage {
  issues: Issue[];
  /** The `after` of the next page, or `null` on the last page. */
  next: number | null;
}

/** The reply to `DELETE /api/issues/:id`. */
export interface Deletion {
  id: number;
  version: number;
}

/** The data of each server-sent event, by the event's name. */
export interface ServerEvents {
  saved: { issue: Issue; clientKey?: number };
  deleted: Deletion;
  /** The events that the client missed are gone, so the client must load the issues again. */
  reset: { revision: number };
}

/** The body of `PUT /api/flaky`, and the reply to that and to `GET /api/flaky`. */
export interface Flaky {
  enabled: boolean;
}

/** The body of every reply with a status of 400 or more. */
export interface ApiError {
  message: string;
}
