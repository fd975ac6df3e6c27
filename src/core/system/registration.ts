import { DisposeBag } from '../../support/bag/dispose-bag';
import { isPlain, nameOf } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import type { Phase, SystemOptions, SystemRef } from './options';
import type { Schedule } from './schedule';
import { withoutProxy, type SystemLike } from './system';
import type { WorldTime } from './tick';

/** A system as a world holds it. */
export interface SystemInfo {
  /** What was added, or what has replaced that. */
  readonly system: SystemLike;
  /** The name that it was given, or else that of its class or function. */
  readonly name: string;
  /** When it runs. For a group: when those members run that have no phase of their own. */
  readonly phase: Phase;
  /** Whether its `initialize` is still at work, has failed, or is done or absent. */
  readonly status: 'initializing' | 'failed' | 'ready';
  /** The members of a group, in order; empty for any other system. */
  readonly members: readonly SystemInfo[];
  /** Its own switch, which can be set. For an object, this is its `enabled` property. */
  enabled: boolean;
}

/** One registration of a system. `replaceSystem` gives it another system, with new keys and a new bag. */
export class SystemRegistration implements SystemInfo {
  readonly name: string;
  readonly phase: Phase;
  readonly options: SystemOptions;
  /** What a reference to this system may be: the system itself, or its name. */
  keys: readonly SystemRef[];
  /** What the `before` and `after` of others may call it: its keys, and systems that it replaced. */
  orderKeys: readonly SystemRef[];
  readonly beforeKeys: readonly SystemRef[];
  readonly afterKeys: readonly SystemRef[];
  bag = new DisposeBag();
  status: SystemInfo['status'] = 'ready';
  /** For a group: the schedule of its members. */
  schedule: Schedule | undefined;
  /** For a throttled system: the seconds since it last ran. */
  secondsSinceRun = 0;
  /** For a replacement that is not ready yet: puts the system that it replaced back. */
  restorePrevious: (() => void) | undefined;
  /** One function can be in several worlds, so a function's `enabled` is kept per registration. */
  readonly #functionState: { enabled?: boolean } = {};

  constructor(
    public system: SystemLike,
    options: SystemOptions,
    /** The clock, if the system was added during a frame. It runs from the next frame or step. */
    public addedAt?: WorldTime,
  ) {
    checkOptions('add a system', options, [
      'name',
      'phase',
      'before',
      'after',
      'runIf',
      'throttle',
    ]);
    this.options = { ...options };
    const hasOwnName = typeof system === 'function' || isPlain(system);
    this.name = options.name ?? nameOf(hasOwnName ? system : system.constructor);
    this.keys = [withoutProxy(system), this.name];
    this.orderKeys = this.keys;
    this.beforeKeys = keysOf(options.before);
    this.afterKeys = keysOf(options.after);
    this.phase = options.phase ?? 'update';
  }

  /** Keeps Vue from wrapping the registration in a proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'SystemInfo';
  }

  get enabled(): boolean {
    return this.#enabledHolder.enabled !== false;
  }

  set enabled(enabled: boolean) {
    this.#enabledHolder.enabled = enabled;
  }

  get members(): readonly SystemRegistration[] {
    return this.schedule?.order ?? [];
  }

  get #enabledHolder(): { enabled?: boolean } {
    return typeof this.system === 'function' ? this.#functionState : this.system;
  }

  runsIn(phase: Phase): boolean {
    return this.schedule?.order.some((member) => member.runsIn(phase)) ?? this.phase === phase;
  }

  /** Whether `ref` is this system or its name. */
  matches(ref: SystemRef): boolean {
    return keysOf(ref).some((key) => this.keys.includes(key));
  }
}

/** References to systems, in the form in which they are compared. */
export function keysOf(refs: SystemRef | readonly SystemRef[] | undefined): SystemRef[] {
  return refs ? [refs].flat().map(withoutProxy) : [];
}
