import { RxWorldError, type ErrorCode, type WarningCode } from '../../index';
import { warn } from '../../internal';

/** How many steps a path into the data may have. */
export const MAX_DEPTH = 128;

/**
 * The position in the data that is being read or written, for errors and warnings. Push a key on
 * `path` going in, and pop the key coming out. A throw leaves `path` where the error was.
 */
export class DataCursor {
  constructor(
    /** Follows "Cannot" in messages, as in `load` or `apply a patch`. */
    readonly operation: string,
    readonly path: (string | number)[] = [],
  ) {}

  /** The path as code would spell it: `entities[3].Health.hp`. */
  toString(): string {
    const steps = this.path.map((key) =>
      typeof key === 'number' ? `[${key}]` : `.${truncate(key)}`,
    );
    if (steps.length > 12) steps.splice(8, steps.length - 10, '…');
    return steps.join('').replace(/^\./, '');
  }

  /** Throws an error that names the operation, the path, the cause and the remedy. */
  fail(code: ErrorCode, cause: string, remedy: string, options?: { cause?: unknown }): never {
    const where = this.path.length > 0 ? `at ${this.toString()}, ` : '';
    throw new RxWorldError(code, `Cannot ${this.operation}: ${where}${cause}. ${remedy}.`, options);
  }

  /** Warns with the path. The same cause in the same field of another entity is not reported again. */
  warn(code: WarningCode, cause: string, remedy: string): void {
    const where = this.path.length > 0 ? `at ${this.toString()}, ` : '';
    const field = this.path.slice(1).filter((key) => typeof key === 'string');
    const message = `In the call to ${this.operation}: ${where}${cause}. ${remedy}.`;
    warn(code, message, `${field.join('.')} ${cause}`);
  }

  /** Throws because the data here is not of the sort that belongs here. */
  expected(what: string, found: unknown): never {
    this.fail(
      'INVALID_DATA',
      `expected ${what} but found ${describeFound(found)}`,
      'Correct the data',
    );
  }

  /** Runs a user's function, and adds the path to whatever it throws. */
  attempt<T>(code: ErrorCode, what: string, work: () => T): T {
    try {
      return work();
    } catch (cause) {
      const message = cause instanceof Error ? cause.message : String(cause);
      this.fail(code, `${what} threw "${message}"`, 'Correct it, or the data', { cause });
    }
  }
}

/** Shortens text that came from the input, for a message. */
export function truncate(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

function describeFound(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'string') return `the string "${truncate(value)}"`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value as number);
  return Array.isArray(value) ? 'an array' : 'an object';
}
