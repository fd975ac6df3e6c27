import { expectFunction } from './fail';
import { report } from './report';

/** What kind of likely mistake a {@link Warning} reports. Codes are stable; messages are not. */
export type WarningCode =
  | 'ASYNC_CALLBACK'
  | 'AUTOSAVE_CONFLICT'
  | 'AUTOSAVE_FAILED'
  | 'LOSSY_COPY'
  | 'LOSSY_SAVE'
  | 'REPEATED_KEY'
  | 'SUSPECT_ARGUMENT'
  | 'UNKNOWN_FIELD'
  | 'UNKNOWN_OPTION';

/** A likely mistake that did not stop the operation. */
export interface Warning {
  /** The kind of mistake, for programs to test. */
  readonly code: WarningCode;
  /** Names the cause and the remedy. */
  readonly message: string;
}

/** Bad input can have any number of causes, so the memory of them starts again at this size. */
const MAX_REMEMBERED_CAUSES = 10_000;

const reportedCauses = new Set<string>();
let handler: (warning: Warning) => void = logWarning;

/**
 * Sends the warnings of all worlds to `next`, or, given nothing, to `console.warn` again. A handler
 * gets each cause once. A warning can come in the middle of a write, so the handler must not write.
 */
export function setWarningHandler(next: (warning: Warning) => void = logWarning): void {
  expectFunction('set the warning handler', next);
  handler = next;
  reportedCauses.clear();
}

/** Reports a likely mistake, unless the same `cause` was reported before. Never throws. */
export function warn(code: WarningCode, message: string, cause: string = message): void {
  const key = `${code} ${cause}`;
  if (reportedCauses.has(key)) return;
  if (reportedCauses.size >= MAX_REMEMBERED_CAUSES) reportedCauses.clear();
  reportedCauses.add(key);
  try {
    handler({ code, message });
  } catch (error) {
    report(error);
  }
}

function logWarning({ code, message }: Warning): void {
  console.warn(`rx-world ${code}: ${message}`);
}
