import { assertInInjectionContext, InjectionToken } from '@angular/core';
import { asyncScheduler, type SchedulerAction, type SchedulerLike } from 'rxjs';
import type { World } from '../index';
import { autosave, type Autosave, type AutosaveOptions, type Registry } from '../persist';
import { injectPart, providePart, type Part } from './part';
import { injectOutside, isServer } from './platform';
import type { WorldFeature } from './provide-world';

const AUTOSAVE = /* @__PURE__ */ new InjectionToken<Part<Autosave>>('rx-world autosave');

/**
 * Restores the world from a storage and keeps it saved there, as `autosave` does.
 * On the server nothing is read or stored.
 */
export function withPersistence(registry: Registry, options: AutosaveOptions): WorldFeature {
  const make = (world: World): Autosave => {
    const outside = injectOutside();
    const storage = isServer() ? undefined : options.storage;
    // A write inside the zone must not keep the application unstable until it is saved.
    const scheduler: SchedulerLike = {
      now: () => asyncScheduler.now(),
      schedule: <T>(
        work: (this: SchedulerAction<T>, state?: T) => void,
        delay?: number,
        state?: T,
      ) => outside(() => asyncScheduler.schedule(work, delay, state)),
    };
    return outside(() => autosave(world, registry, { scheduler, ...options, storage }));
  };
  return { providers: [providePart(AUTOSAVE, make)], setUp: () => void injectAutosave() };
}

/** The autosave that `withPersistence` made, for its `ready` and `status$`. */
export function injectAutosave(): Autosave {
  assertInInjectionContext(injectAutosave);
  return injectPart(AUTOSAVE, 'autosave', 'withPersistence');
}
