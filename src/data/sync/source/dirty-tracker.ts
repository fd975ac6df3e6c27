import type { Entity, Query } from '../../../index';
import {
  isEntityWrite,
  RevertibleMap,
  type Kind,
  type StreamOutput,
  type WorldInternals,
  type Write,
} from '../../../internal';
import type { RegisteredType, TypeTable } from '../../codec';

/** Stands for every part of an entity that entered or left. */
export const ALL_PARTS = Symbol('all parts');

export type DirtyPart = RegisteredType | typeof ALL_PARTS;
export type DirtyEntities = Map<Entity, Set<DirtyPart>>;

/**
 * Tracks which parts of which entities were written since the last patch. A failed transaction leaves
 * nothing dirty, or the next patch would send direct writes that were never announced.
 */
export class DirtyTracker {
  readonly #typeTable: TypeTable;
  readonly #output: StreamOutput<never>;
  #dirty: RevertibleMap<Entity, Set<DirtyPart>>;

  constructor(
    internals: WorldInternals,
    typeTable: TypeTable,
    query: Query | undefined,
    output: StreamOutput<never>,
  ) {
    this.#typeTable = typeTable;
    this.#output = output;
    this.#dirty = new RevertibleMap(output);
    const isShown = (entity: Entity): boolean =>
      !query || query.has(entity) || entity === entity.world?.resources;
    output.addTeardown(
      ...internals.listenToWrites(
        (write) => isShown(write.entity) && this.#markWrite(write),
        (kind) => this.#partFor(kind) !== undefined,
      ),
      ...(query
        ? internals.listenToMembership(query, (entity) => this.#markDirty(entity, ALL_PARTS))
        : []),
    );
  }

  /** Returns the dirty parts for the caller to keep, and starts again with none. */
  take(): DirtyEntities {
    const dirty = new Map(this.#dirty.entries);
    this.#dirty = new RevertibleMap(this.#output);
    return dirty;
  }

  #markWrite(write: Write): void {
    if (isEntityWrite(write)) return this.#markDirty(write.entity, ALL_PARTS);
    this.#markDirty(write.entity, this.#partFor(write.kind));
    if (write.replaced) this.#markDirty(write.entity, this.#partFor(write.replaced.kind));
  }

  /** An unregistered subclass of a registered class counts too, so that the encoder refuses it. */
  #partFor(kind: Kind): DirtyPart | undefined {
    const typeTable = this.#typeTable;
    const registered = typeTable.ofKind(kind);
    return (
      registered ?? (kind.bases.some((type) => typeTable.ofType(type)) ? ALL_PARTS : undefined)
    );
  }

  #markDirty(entity: Entity, part: DirtyPart | undefined): void {
    const parts = this.#dirty.entries.get(entity);
    if (!part || parts?.has(part)) return;
    // The old set stays as it is, for a rollback to put back.
    this.#dirty.set(entity, new Set(parts).add(part));
    this.#output.invalidate();
  }
}

/** Every part of each entity, which is what a full state holds. */
export function allPartsOf(entities: readonly Entity[]): DirtyEntities {
  const dirty: DirtyEntities = new Map();
  for (const entity of entities) dirty.set(entity, new Set([ALL_PARTS]));
  return dirty;
}
