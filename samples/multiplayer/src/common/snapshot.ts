import type { ComponentType, Entity, World } from 'rx-world';
import { replicated } from './components';

/** Replicated components by name, under each entity's id on the server. */
export type Snapshot = Record<number, Record<string, unknown>>;

/**
 * Reads a world directly, with no help from patches, so that a source and a replica can be compared.
 * It leaves out the entities for which `idOf` has no id, and the components that `isHidden` picks.
 */
export function snapshotOf(
  world: World,
  idOf: (entity: Entity) => number | undefined,
  isHidden: (entity: Entity, type: ComponentType) => boolean = () => false,
): Snapshot {
  const snapshot: Snapshot = {};
  for (const entity of world.query()) {
    const id = idOf(entity);
    if (id === undefined) continue;
    snapshot[id] = Object.fromEntries(
      Object.entries<ComponentType>(replicated)
        .filter(([, type]) => entity.has(type) && !isHidden(entity, type))
        .map(([name, type]) => [name, Object.assign({}, entity.get(type))]),
    );
  }
  return snapshot;
}
