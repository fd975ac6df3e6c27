import type { Entity } from '../../core/entity/entity';
import type { Store } from '../../core/storage/store';
import { componentsOf } from '../transaction/rules';
import type { LayerStack } from './layer-stack';
import { breaksRules, perform } from './perform';

/**
 * An ordinary write is judged by what the world shows. So it can take a key that only a pending change
 * has freed, or close a cycle that only a pending change has opened. Since no reject takes that write
 * back, the operation that made room for it joins the base too. The world must be showing the base.
 */
export function mendBase(store: Store, stack: LayerStack): void {
  stack.forEachChange((operations) => {
    for (const operation of operations) {
      if (operation.op === 'remove' || operation.op === 'destroy')
        giveUpUnique(store, operation.entity);
      if (breaksRules(store, operation) && perform(store, [operation])) stack.override(operation);
    }
  });
}

/** Takes from an entity each unique component that an ordinary write has given to another. */
function giveUpUnique(store: Store, entity: Entity): void {
  for (const { kind, value } of componentsOf(entity)) {
    const guards = store.guards.of(kind).filter((guard) => !guard.checkEdit);
    const hasOtherHolder = guards.some((guard) => guard.checkAdd(entity, kind, value));
    if (hasOtherHolder) perform(store, [{ op: 'remove', entity, kind }]);
  }
}
