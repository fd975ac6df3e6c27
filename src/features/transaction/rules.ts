// A run of writes that is repeated or reverted may pass through a state that a unique index refuses.
// So the guards that judge fields are asked only about the result.
import type { Part } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valueAt } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';

/** Takes each unique component from the entity that has it, before `entity` gets these parts. */
export function takeFromHolders(store: Store, entity: Entity, parts: readonly Part[]): void {
  for (const { kind, value } of parts) {
    for (const guard of store.guards.of(kind)) {
      const preparation = guard.checkEdit ? undefined : guard.checkAdd(entity, kind, value);
      if (preparation) preparation();
    }
  }
}

/** Throws if a guard refuses the fields of one of an entity's components. */
export function checkFields(store: Store, entity: Entity): void {
  const { kinds, store: home } = archetypeOf(entity);
  if (home !== store) return;
  kinds.forEach((kind, slot) => {
    for (const guard of store.guards.of(kind))
      guard.checkEdit?.(entity, kind, valueAt(entity, slot));
  });
}

/** An entity's components, without its links. */
export function componentsOf(entity: Entity): Part[] {
  return archetypeOf(entity).kinds.flatMap((kind, slot) =>
    kind.hasTargets() ? [] : { kind, value: valueAt(entity, slot) },
  );
}
