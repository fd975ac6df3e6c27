import { assertInInjectionContext, inject, InjectionToken } from '@angular/core';
import { fail } from '../internal';
import { autosave, type Autosave, type AutosaveOptions, type Registry } from '../persist';
import { isServer, outsideZone } from './platform';
import { injectWorld, type WorldFeature } from './provide-world';

const AUTOSAVE = /* @__PURE__ */ new InjectionToken<Autosave>('rx-world autosave');

/**
 * Restores the world from a storage and keeps it saved there, as `autosave` does, outside Angular's
 * zone. On the server nothing is read or stored.
 */
export function withPersistence(registry: Registry, options: AutosaveOptions): WorldFeature {
  const useFactory = (): Autosave => {
    const world = injectWorld();
    const storage = isServer() ? undefined : options.storage;
    return outsideZone(() => autosave(world, registry, { ...options, storage }));
  };
  return { providers: [{ provide: AUTOSAVE, useFactory }], setUp: () => void inject(AUTOSAVE) };
}

/** The autosave that `withPersistence` made, for its `ready` and `status$`. */
export function injectAutosave(): Autosave {
  assertInInjectionContext(injectAutosave);
  injectWorld();
  return (
    inject(AUTOSAVE, { optional: true }) ??
    fail(
      'NO_WORLD',
      'inject the autosave',
      'none is provided',
      'Pass withPersistence() to provideWorld',
    )
  );
}
