import { inject, makeStateKey, TransferState } from '@angular/core';
import { WorldInternals } from '../../internal';
import type { Registry } from '../../data/persist';
import { StoredPart } from '../../data/persist/internal';
import { typeTableOf } from '../../data/codec';
import { isServer } from './platform';
import type { WorldFeature } from './provide-world';

/**
 * Sends what the registry covers at the end of a server render to the browser, which restores it at
 * this point among the features, once. Give each world of a page a `key` of its own.
 */
export function withTransferState(registry: Registry, key = 'rx-world'): WorldFeature {
  return {
    setUp(world) {
      const state = inject(TransferState);
      const stateKey = makeStateKey<string | undefined>(key);
      const operation = 'transfer a world';
      const internals = new WorldInternals(world, operation);
      const stored = new StoredPart(world, internals, typeTableOf(operation, registry), key);
      if (isServer()) {
        state.onSerialize(stateKey, () => (world.isDisposed ? undefined : stored.save()));
        return;
      }
      const text = state.get(stateKey, undefined);
      state.remove(stateKey);
      if (text !== undefined) stored.restore(text);
    },
  };
}
