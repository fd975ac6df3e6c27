import type { Entity } from '../../core/entity/entity';
import type { Store } from '../../core/storage/store';
import { enterAhead } from '../relation/enter-ahead';
import { transact } from '../transaction/transact';

/** Adds entities that may link to each other in any direction, in one step: all of them, or none. */
export function addTree(store: Store, entities: readonly Entity[]): void {
  const coming = new Set(entities);
  transact(store, () => {
    for (const entity of entities) enterAhead(store, entity, coming);
  });
}
