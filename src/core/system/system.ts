import type { DisposeBag } from '../../support/bag/dispose-bag';
import { fail, nameOf } from '../../support/errors/fail';
import type { World } from '../world/world';
import { watchInitialize } from './initialize';
import type { Tick } from './tick';

/** A system that is only a function. It gets the frame's length in seconds. */
export type SystemFunction = (world: World, delta: number) => void;

/** A system that is any object with `update`. */
export interface SystemObject {
  /** Runs once a frame, with the tick that `world.update` was given. */
  update(tick: Tick): void;
  /** Runs when it is added. */
  addedToWorld?(world: World): void;
  /**
   * Runs after `addedToWorld`. The system does not update until the promise resolves, and never if
   * it rejects, which is reported. `signal` is aborted when the system is removed.
   */
  initialize?(signal: AbortSignal): PromiseLike<unknown> | void;
  /** Runs when it is removed. */
  removedFromWorld?(world: World): void;
  /** While this is `false`, `update` is skipped. */
  enabled?: boolean;
}

/** Anything that `world.addSystem` takes. */
export type SystemLike = SystemObject | SystemFunction;

/** What a `System` has while it is in a world. */
interface Attachment {
  readonly world: World;
  readonly bag: DisposeBag;
}

/** The schedule attaches and detaches systems, so that neither depends on a call to `super`. */
export const attachments = new WeakMap<object, Attachment>();
const lastBags = new WeakMap<object, DisposeBag>();

export function attachSystem(system: System, world: World, bag: DisposeBag): void {
  attachments.set(withoutProxy(system), { world, bag });
  lastBags.set(withoutProxy(system), bag);
}

const GET_SELF = Symbol('getSelf');

/**
 * The `System` behind a framework's proxy, or else `ref` itself. A `System` lets Vue wrap it,
 * because a page may show the fields of a subclass.
 */
export function withoutProxy<Ref>(ref: Ref): Ref {
  return (ref as { [GET_SELF]?: () => Ref } | undefined)?.[GET_SELF]?.() ?? ref;
}

/** A base class for systems with a life cycle. Override what you need. */
export class System implements SystemObject {
  /** While this is `false`, `update` is skipped. Subscriptions go on. */
  enabled = true;

  /** Makes a system that is in no world. */
  constructor() {
    // Vue wraps the objects that it reads from a proxy, but not the functions.
    Object.defineProperty(this, GET_SELF, { value: () => this });
    watchInitialize(this);
  }

  /** The world that it is in. Throws while it is in none. */
  get world(): World {
    return attachments.get(withoutProxy(this))?.world ?? failOutside(this, 'world');
  }

  /** A bag that is fresh at each add and disposed at removal. Throws before the first add. */
  get bag(): DisposeBag {
    return lastBags.get(withoutProxy(this)) ?? failOutside(this, 'bag');
  }

  /** Runs when it is added: the place to subscribe. */
  addedToWorld(_world: World): void {}

  /** Runs once a frame, with the tick that `world.update` was given. */
  update(_tick: Tick): void {}

  /**
   * Runs after `addedToWorld`. The system does not update until the promise resolves, and never if
   * it rejects, which is reported. `signal` is aborted when the system is removed. The world does
   * not call a method that the program has called first.
   */
  initialize?(signal: AbortSignal): PromiseLike<unknown> | void;

  /** Runs when it is removed, before its bag is disposed. */
  removedFromWorld(_world: World): void {}
}

function failOutside(system: System, property: string): never {
  fail(
    'NO_WORLD',
    `get the ${property} of ${nameOf(system.constructor)}`,
    'it is in no world',
    'Use it from addedToWorld on',
  );
}
