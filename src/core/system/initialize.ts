import type { SystemObject } from './system';

// In super-ecs, `initialize` is a free name, and a system with such a method calls it itself.
// Whoever calls the method first, the program or a world, remains its caller.

interface InitializeCalls {
  firstCaller?: 'program' | 'world';
  /** What the program's last call returned, until a world has taken it. */
  result?: unknown;
}

const callsBySystem = new WeakMap<object, InitializeCalls>();

/** Wraps the `initialize` method of a system's class, if there is one, to see the program call it. */
export function watchInitialize(system: SystemObject): void {
  if (typeof system.initialize !== 'function') return;
  const calls: InitializeCalls = {};
  callsBySystem.set(system, calls);
  const prototype = Object.getPrototypeOf(system) as Required<SystemObject>;
  Object.defineProperty(system, 'initialize', {
    configurable: true,
    writable: true,
    value(this: SystemObject, ...args: [AbortSignal]): unknown {
      calls.firstCaller ??= 'program';
      const result = prototype.initialize.apply(this, args);
      if (calls.firstCaller === 'program') calls.result = result;
      return result;
    },
  });
}

/** Returns the result of `initialize`, or that of the program's own call of the system's method. */
export function initializeOnce(system: object, initialize: () => unknown): unknown {
  const calls = callsBySystem.get(system) ?? {};
  calls.firstCaller ??= 'world';
  if (calls.firstCaller === 'world') return initialize();
  const { result } = calls;
  calls.result = undefined;
  return result;
}
