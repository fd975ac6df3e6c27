import { component, tag } from 'rx-world';
import type * as api from '../../../server/api';

export type Issue = api.Issue;
export const Issue = component<Issue>('Issue');

export type User = api.User;
export const User = component<User>('User');

/** Marks an issue that was written since the page loaded. The board shows it without paging. */
export const Recent = tag('Recent');

export const statusNames: Record<api.Status, string> = {
  backlog: 'Backlog',
  todo: 'To do',
  doing: 'In progress',
  done: 'Done',
};

export const priorityNames: Record<api.Priority, string> = {
  1: 'Urgent',
  2: 'High',
  3: 'Medium',
  4: 'Low',
};

/** A negative id for an issue that is not saved yet. It is random, because all clients hear of it. */
export function temporaryId(): number {
  return -1 - Math.floor(Math.random() * (2 ** 31 - 1));
}
