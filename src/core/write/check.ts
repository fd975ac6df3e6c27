import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { Store } from '../storage/store';

/** A component on its way to an entity. */
export interface Part {
  readonly kind: Kind;
  readonly value: object;
}

/**
 * A rule of one world, asked before an entity gets a component there: by adding it, or by entering
 * with it. It refuses by throwing. It changes nothing itself, but may return a write to be made
 * first, once every rule has agreed.
 *
 * With `isEdit` it is asked about fields that were just written, before anyone hears of them. If
 * it refuses those of `set` or `update`, they are put back.
 */
export type Guard = (
  entity: Entity,
  kind: Kind,
  value: object,
  isEdit?: boolean,
) => (() => void) | void;

/** Throws if the world will not let the entity have these parts. */
export function check(
  store: Store,
  entity: Entity,
  parts: readonly Part[],
  isEntering?: boolean,
): void {
  const firsts = parts.flatMap(({ kind, value }) => {
    kind.links?.check(store, entity, isEntering ? undefined : value);
    return kind.links
      ? []
      : store.guards.map((guard) => guard(entity, kind, kind.toPublicValue(value)));
  });
  // Held, not delivered: their events go out with those of the write that they make way for.
  store.queue.holdCount++;
  for (const first of firsts) first?.();
  store.queue.holdCount--;
}
