import type { Entity, Query } from '../../../index';
import {
  isEntityWrite,
  type Kind,
  type StreamOutput,
  type WorldInternals,
  type Write,
} from '../../../internal';
import type { RegisteredType, TypeTable } from '../../codec';

/** Marks an entity that came or went, any part of which may differ. */
export const ALL_PARTS = Symbol('whole');

export type DirtyPart = RegisteredType | typeof ALL_PARTS;
export type DirtyEntities = Map<Entity, Set<DirtyPart>>;

/** Notes which parts of which entities were written since the last patch. */
export class DirtyTracker {
  readonly #typeTable: TypeTable;
  readonly #output: StreamOutput<never>;
  #marked: DirtyEntities = new Map();

  constructor(
    internals: WorldInternals,
    typeTable: TypeTable,
    query: Query | undefined,
    output: StreamOutput<never>,
  ) {
    this.#typeTable = typeTable;
    this.#output = output;
    const isShown = (entity: Entity): boolean =>
      !query || query.has(entity) || entity === entity.world?.resources;
    output.addTeardown(
      ...internals.listenToWrites(
        (write) => isShown(write.entity) && this.#note(write),
        (kind) => this.#markFor(kind) !== undefined,
      ),
      ...(query
        ? internals.listenToMembership(query, (entity) => this.#add(entity, ALL_PARTS))
        : []),
    );
  }

  /** Marks the entities of the full state. */
  start(entities: readonly Entity[]): void {
    for (const entity of entities) this.#marked.set(entity, new Set([ALL_PARTS]));
  }

  /** Hands over the marks, and starts afresh. */
  take(): DirtyEntities {
    const marked = this.#marked;
    this.#marked = new Map();
    return marked;
  }

  #note(write: Write): void {
    if (isEntityWrite(write)) return this.#add(write.entity, ALL_PARTS);
    this.#add(write.entity, this.#markFor(write.kind));
    if (write.replaced) this.#add(write.entity, this.#markFor(write.replaced.kind));
  }

  /** An unregistered subclass of a registered class is marked too, so that it gets refused. */
  #markFor(kind: Kind): DirtyPart | undefined {
    const typeTable = this.#typeTable;
    const registered = typeTable.ofKind(kind);
    return (
      registered ?? (kind.bases.some((type) => typeTable.ofType(type)) ? ALL_PARTS : undefined)
    );
  }

  #add(entity: Entity, mark: DirtyPart | undefined): void {
    if (!mark || this.#marked.get(entity)?.has(mark)) return;
    const marks = this.#marked.get(entity) ?? new Set();
    this.#marked.set(entity, marks.add(mark));
    this.#output.invalidate();
    this.#output.onRollback(() => {
      marks.delete(mark);
      if (marks.size === 0) this.#marked.delete(entity);
    });
  }
}
