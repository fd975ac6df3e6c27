import { inject, makeStateKey, TransferState } from '@angular/core';
import { load, save, type Registry } from '../persist';
import { isServer } from './platform';
import type { WorldFeature } from './provide-world';

/**
 * Sends the world as it is at the end of a server render to the browser, which loads it at this
 * point among the features, once. Give each world of a page a `key` of its own.
 */
export function withTransferState(registry: Registry, key = 'rx-world'): WorldFeature {
  return {
    setUp(world) {
      const state = inject(TransferState);
      const stateKey = makeStateKey<string | undefined>(key);
      if (isServer()) {
        return state.onSerialize(stateKey, () =>
          world.isDisposed ? undefined : save(world, registry),
        );
      }
      const text = state.get(stateKey, undefined);
      state.remove(stateKey);
      if (text !== undefined) load(world, registry, text);
    },
  };
}
