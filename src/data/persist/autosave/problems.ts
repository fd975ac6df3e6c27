import { warn } from '../../../internal';
import type { AutosaveStatus } from './types';

/** A status in which the storage is behind the world. */
export type Problem = Extract<AutosaveStatus, { error: unknown } | { state: 'conflict' }>;

/** The status for what a storage threw at a write. */
export function writeFailure(error: unknown): Problem {
  return { state: isQuotaError(error) ? 'full' : 'failed', error };
}

/** Warns of a problem, for programs that do not watch the status. */
export function warnOfProblem(key: string, problem: Problem): void {
  const subject = `The autosave "${key}"`;
  if (problem.state === 'conflict') {
    const remedy = 'Call overwrite() to keep this world, or reload() to take the other save.';
    warn('AUTOSAVE_CONFLICT', `${subject} has changes, and another tab has saved. ${remedy}`);
    return;
  }
  const effect =
    problem.state === 'unreadable'
      ? 'cannot restore, and saves nothing until overwrite(), reload() or clear() succeeds'
      : 'cannot save';
  const { message } = (problem.error ?? {}) as { message?: unknown };
  const cause = [message, problem.error].find((text) => typeof text === 'string');
  warn('AUTOSAVE_FAILED', `${subject} ${effect}. ${cause ?? 'Its status has the error.'}`);
}

/** Reports that a restore replaced the changes that were made while the storage was being read. */
export function warnOfEarlyChanges(key: string): void {
  warn(
    'AUTOSAVE_CONFLICT',
    `The autosave "${key}" restored its save over changes that were made while it was loading. Wait for its ready promise before you write.`,
  );
}

/** What browsers throw when a quota is used up, and Node when a disk is. */
function isQuotaError(error: unknown): boolean {
  const { name, code } = (error ?? {}) as { name?: unknown; code?: unknown };
  return name === 'QuotaExceededError' || code === 'ENOSPC' || code === 'EDQUOT';
}
