import type { Entity, Query } from '../../../index';
import type { Kind, PartListener, StreamOutput, WorldInternals } from '../../../internal';
import type { RegisteredType, TypeTable } from '../../codec';

/** Stands for every part of an entity that entered or left. */
export const ALL_PARTS = Symbol('all parts');

export type DirtyPart = RegisteredType | typeof ALL_PARTS;
/** A list of parts never changes, so entities share lists and a rollback can put one back. */
export type DirtyEntities = Map<Entity, readonly DirtyPart[]>;

const ONLY_ALL_PARTS: readonly DirtyPart[] = [ALL_PARTS];
const NO_PARTS: readonly DirtyPart[] = [];

/**
 * Tracks which parts of which entities were written since the last patch. A failed transaction leaves
 * nothing dirty, or the next patch would send direct writes that were never announced.
 */
export class DirtyTracker implements PartListener {
  readonly #typeTable: TypeTable;
  readonly #output: StreamOutput<never>;
  #dirty: DirtyEntities = new Map();
  /** By the id of a kind: a list of the part that the kind belongs to, or an empty list. */
  readonly #partsByKind: (readonly DirtyPart[] | undefined)[] = [];

  constructor(
    internals: WorldInternals,
    typeTable: TypeTable,
    query: Query | undefined,
    output: StreamOutput<never>,
  ) {
    this.#typeTable = typeTable;
    this.#output = output;
    const types = typeTable.entries.filter(({ sort }) => sort !== 'entity').map(({ type }) => type);
    const teardowns = query
      ? internals.listenToQueryParts(query, types, this)
      : internals.listenToParts((kind) => this.#partsFor(kind).length > 0, this);
    output.addTeardown(...teardowns);
  }

  onPartWrite(entity: Entity, kind: Kind, _op: unknown, replacedKind?: Kind): void {
    this.#markDirty(entity, this.#partsFor(kind));
    if (replacedKind) this.#markDirty(entity, this.#partsFor(replacedKind));
  }

  onEntityWrite(entity: Entity): void {
    this.#markDirty(entity, ONLY_ALL_PARTS);
  }

  /** Returns the dirty parts for the caller to keep, and starts again with none. */
  take(): DirtyEntities {
    const dirty = this.#dirty;
    this.#dirty = new Map();
    return dirty;
  }

  #partsFor(kind: Kind): readonly DirtyPart[] {
    this.#partsByKind[kind.id] ??= this.#findParts(kind);
    return this.#partsByKind[kind.id]!;
  }

  /** An unregistered subclass of a registered class counts too, so that the encoder refuses it. */
  #findParts(kind: Kind): readonly DirtyPart[] {
    const typeTable = this.#typeTable;
    const registered = typeTable.ofKind(kind);
    if (registered) return [registered];
    return kind.bases.some((type) => typeTable.ofType(type)) ? ONLY_ALL_PARTS : NO_PARTS;
  }

  /** `added` holds one part at most. */
  #markDirty(entity: Entity, added: readonly DirtyPart[]): void {
    if (added.length === 0) return;
    const dirty = this.#dirty;
    const previous = dirty.get(entity);
    if (previous?.includes(added[0])) return;
    dirty.set(entity, previous ? [...previous, added[0]] : added);
    this.#output.onRollback(() => (previous ? dirty.set(entity, previous) : dirty.delete(entity)));
    this.#output.invalidate();
  }
}

/** Every part of each entity, which is what a full state holds. */
export function allPartsOf(entities: readonly Entity[]): DirtyEntities {
  const dirty: DirtyEntities = new Map();
  for (const entity of entities) dirty.set(entity, ONLY_ALL_PARTS);
  return dirty;
}
