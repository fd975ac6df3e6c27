import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { statePerStore, type Store } from '../../core/storage/store';
import type { RemoveListener } from '../../support/listeners';
import { RevertibleMap, type RollbackScope } from '../../support/revertible';
import { shareListeners } from '../../support/shared-listeners';
import { baseScopeOf } from '../optimistic/base';

/** A list, as the registry knows it. */
export interface Holder {
  /** Called when one of the list's entities may have entered or left the world. */
  invalidate(): void;
  /** Puts `original` in the place of `twin`. If the list has both, the earlier place is kept. */
  substitute(twin: Entity, original: Entity): void;
}

/** Knows which lists of a world hold each entity, and which entities a list has spawned. */
export class ListRegistry {
  /** Lists belong to the base: a failed transaction puts them back, and pending changes never do. */
  readonly scope: RollbackScope;
  /** Invalidates an entity's lists when a component of this type comes or goes. Lists share one listener. */
  readonly follow = shareListeners((type: ComponentType) => this.#listenTo(type));
  readonly #store: Store;
  readonly #holders: RevertibleMap<Entity, readonly Holder[]>;
  readonly #spawnedByLists = new WeakSet<Entity>();

  constructor(store: Store) {
    this.scope = baseScopeOf(store);
    this.#store = store;
    this.#holders = new RevertibleMap(this.scope);
  }

  markSpawned(entity: Entity): void {
    this.#spawnedByLists.add(entity);
  }

  hold(entity: Entity, holder: Holder): void {
    const holders = this.#holdersOf(entity);
    if (!holders.includes(holder)) this.#holders.set(entity, [...holders, holder]);
  }

  /** Removes the entity from the world if a list spawned it and no other list holds it. */
  release(entity: Entity, holder: Holder): void {
    const others = this.#holdersOf(entity).filter((other) => other !== holder);
    if (others.length > 0) return this.#holders.set(entity, others);
    this.#holders.delete(entity);
    if (this.#spawnedByLists.has(entity) && entity.world === this.#store.world) entity.destroy();
  }

  /** Gives a twin's places to its original, which may leave with the lists only if both could. */
  substitute(twin: Entity, original: Entity): void {
    for (const holder of this.#holdersOf(twin)) {
      this.hold(original, holder);
      holder.substitute(twin, original);
    }
    this.#holders.delete(twin);
    if (!this.#spawnedByLists.has(twin) && this.#spawnedByLists.delete(original))
      this.scope.onRollback(() => this.markSpawned(original));
  }

  #listenTo(type: ComponentType): RemoveListener {
    return this.#store.changes.listen({
      wants: { type },
      onEdit() {},
      onChange: ({ entity }) => this.#holdersOf(entity).forEach((holder) => holder.invalidate()),
      followsFields: false,
      wantsEnterAndLeave: true,
    });
  }

  #holdersOf(entity: Entity): readonly Holder[] {
    return this.#holders.entries.get(entity) ?? [];
  }
}

export const listRegistryOf = /* @__PURE__ */ statePerStore((store) => new ListRegistry(store));
