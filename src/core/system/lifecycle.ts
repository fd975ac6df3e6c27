import { catchRejection, isPromise } from '../../support/errors/promises';
import { report } from '../../support/errors/report';
import type { Frames } from './frames';
import { initializeOnce } from './initialize';
import type { SystemRegistration } from './registration';
import type { Schedule } from './schedule';
import { attachSystem, attachments, System, withoutProxy, type SystemObject } from './system';

/** A system, with what it got when it was set up. */
export type SystemInUse = Pick<SystemRegistration, 'system' | 'bag' | 'schedule'>;

/** For each group: the function that schedules its members when the group is added. */
export const groupSetups = new WeakMap<
  object,
  (schedule: Schedule, registration: SystemRegistration) => void
>();

/** Gives a system its world and bag, adds a group's members, and calls `addedToWorld`. */
export function setUpSystem(frames: Frames, registration: SystemRegistration): void {
  const { system, bag, schedule } = registration;
  if (system instanceof System) attachSystem(system, frames.world, bag);
  groupSetups.get(system)?.(schedule!, registration);
  frames.catchRejection((system as SystemObject).addedToWorld?.(frames.world), system);
}

/** Calls `initialize`, and keeps the registration's status up to date until the system is gone. */
export function initializeSystem(frames: Frames, registration: SystemRegistration): void {
  const { bag } = registration;
  const system = registration.system as SystemObject;
  const onFailure = (error: unknown): void => {
    // Work that was aborted is expected to reject.
    if (bag.isDisposed) return;
    registration.status = 'failed';
    registration.restorePrevious?.();
    frames.reportError(error, system);
  };
  const onReady = (): void => {
    if (bag.isDisposed) return;
    registration.status = 'ready';
    registration.restorePrevious = undefined;
  };
  try {
    const work = initializeOnce(withoutProxy(system), () => system.initialize?.(bag.signal));
    if (!isPromise(work)) return onReady();
    if (!bag.isDisposed) registration.status = 'initializing';
    work.then(onReady, onFailure);
  } catch (error) {
    onFailure(error);
  }
}

/** Removes a group's members, calls `removedFromWorld`, and disposes the bag. */
export function tearDownSystem(frames: Frames, inUse: SystemInUse): void {
  inUse.schedule?.close();
  try {
    catchRejection((inUse.system as SystemObject).removedFromWorld?.(frames.world));
  } catch (error) {
    report(error);
  }
  detachSystem(inUse);
}

/** Takes back a set-up that threw. The system never joined, so `removedFromWorld` is not called. */
export function abandonSystem(inUse: SystemInUse): void {
  inUse.schedule?.close();
  detachSystem(inUse);
}

function detachSystem({ system, bag }: SystemInUse): void {
  bag.dispose();
  attachments.delete(withoutProxy(system));
}
