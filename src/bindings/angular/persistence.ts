import { assertInInjectionContext, inject, InjectionToken } from '@angular/core';
import { asyncScheduler, type SchedulerAction, type SchedulerLike } from 'rxjs';
import type { World } from '../../index';
import { autosave, type Autosave, type AutosaveOptions, type Registry } from '../../data/persist';
import { injectWorldService, provideWorldService, type WorldService } from './world-service';
import { injectRunOutsideZone, isServer } from './platform';
import type { WorldFeature } from './provide-world';

interface ProvidedAutosave {
  readonly key: string;
  readonly token: InjectionToken<WorldService<Autosave>>;
}

/** Lists a world's autosaves, in the order of their features. */
const AUTOSAVES = /* @__PURE__ */ new InjectionToken<ProvidedAutosave[]>('rx-world autosaves');

/**
 * Restores the world from a storage and keeps it saved there, as `autosave` does.
 * A world can have several, each with a key of its own. On the server nothing is read or stored.
 */
export function withPersistence(registry: Registry, options: AutosaveOptions): WorldFeature {
  const create = (world: World): Autosave => {
    const runOutsideZone = injectRunOutsideZone();
    const storage = isServer() ? undefined : options.storage;
    // A write inside the zone must not keep the application unstable until it is saved.
    const scheduler: SchedulerLike = {
      now: () => asyncScheduler.now(),
      schedule: <T>(
        work: (this: SchedulerAction<T>, state?: T) => void,
        delay?: number,
        state?: T,
      ) => runOutsideZone(() => asyncScheduler.schedule(work, delay, state)),
    };
    return runOutsideZone(() => autosave(world, registry, { scheduler, ...options, storage }));
  };
  const token = new InjectionToken<WorldService<Autosave>>('rx-world autosave');
  return {
    providers: [
      provideWorldService(token, create),
      { provide: AUTOSAVES, multi: true, useValue: { key: options?.key, token } },
    ],
    setUp() {
      inject(token);
    },
  };
}

/**
 * The autosave that `withPersistence` made with a key, for its `ready` and `status$`. Without a key,
 * gives the last of the world's autosaves.
 */
export function injectAutosave(key?: string): Autosave {
  assertInInjectionContext(injectAutosave);
  const provided = inject(AUTOSAVES, { optional: true }) ?? [];
  const found = provided.filter((each) => key === undefined || each.key === key).at(-1);
  const name = key === undefined ? 'autosave' : `autosave "${key}"`;
  return injectWorldService(found?.token, name, 'withPersistence');
}
