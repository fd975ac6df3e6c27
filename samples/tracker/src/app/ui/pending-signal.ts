import type { Signal } from '@angular/core';
import type { Entity } from 'rx-world';
import { stateSignal } from 'rx-world/angular';
import { isPending$ } from 'rx-world/sync';
import { of } from 'rxjs';

/** Whether the entity has a change that the server has yet to confirm. */
export function pendingSignal(entity: () => Entity | undefined): Signal<boolean> {
  return stateSignal(() => {
    const current = entity();
    return current?.isAlive ? isPending$(current) : of(false);
  });
}
