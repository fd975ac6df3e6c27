import { describe, expectFunction, reject } from '../../support/errors/fail';
import { warn } from '../../support/errors/warn';
import type { World } from '../world/world';
import type { SystemLike } from './system';

/** The parts of a frame, in order. `fixed` runs zero or more times. */
export type Phase = 'input' | 'fixed' | 'update' | 'late' | 'render' | 'cleanup';

export const PHASES: readonly Phase[] = ['input', 'fixed', 'update', 'late', 'render', 'cleanup'];

/** A system, or its name. */
export type SystemRef = SystemLike | string;

/** When and whether a system runs. */
export interface SystemOptions {
  /** For `before`, `after`, messages and tools. The default is the name of its class or function. */
  readonly name?: string;
  /** The default is `'update'`. */
  readonly phase?: Phase;
  /** Systems that must run later than this one, whenever they are added. */
  readonly before?: SystemRef | readonly SystemRef[];
  /** Systems that must run earlier than this one, whenever they are added. */
  readonly after?: SystemRef | readonly SystemRef[];
  /** Asked each time it is due. It is skipped unless this is true. */
  readonly runIf?: (world: World) => boolean;
  /** The least number of seconds between two runs. It gets the time since it last ran, less any spent disabled. */
  readonly throttle?: number;
}

export function expectPhase(operation: string, phase: Phase): void {
  if (!PHASES.includes(phase)) reject(operation, phase, `one of the phases ${PHASES.join(', ')}`);
}

export function expectSystemOptions(operation: string, options: SystemOptions): void {
  const { phase = 'update', runIf, throttle = 0, before = [], after = [] } = options;
  expectPhase(operation, phase);
  if (runIf !== undefined) expectFunction(operation, runIf);
  if (typeof throttle !== 'number' || !(throttle >= 0))
    reject(operation, throttle, 'zero or more seconds as throttle');
  for (const ref of [before, after].flat()) {
    if (typeof ref !== 'string' && !isSystem(ref)) reject(operation, ref, 'systems or their names');
  }
}

/** Warns of a removal that found nothing, unless it was given a system, which may have left already. */
export function warnOfUnknownSystem(ref: SystemRef): void {
  if (isSystem(ref)) return;
  warn(
    'SUSPECT_ARGUMENT',
    `No system was removed: got ${describe(ref)}. Pass a system that was added, or its name.`,
  );
}

/** A class with `update` is a function too, but it was meant to be instantiated. */
export function isSystem(system: unknown): boolean {
  const { update, prototype } = Object(system) as {
    update?: unknown;
    prototype?: { update?: unknown };
  };
  return typeof system === 'function' ? !prototype?.update : typeof update === 'function';
}
