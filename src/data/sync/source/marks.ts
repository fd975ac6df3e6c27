import type { Entity, Query } from '../../../index';
import {
  isEntityWrite,
  type Kind,
  type StreamOutput,
  type WorldInternals,
  type Write,
} from '../../../internal';
import type { Catalogue, Entry } from '../../persist/saving/codec';

/** Marks an entity that came or went, any part of which may differ. */
export const WHOLE = Symbol('whole');

export type Mark = Entry | typeof WHOLE;
export type Marked = Map<Entity, Set<Mark>>;

/** Notes which parts of which entities were written since the last patch. */
export class Marks {
  readonly #catalogue: Catalogue;
  readonly #output: StreamOutput<never>;
  #marked: Marked = new Map();

  constructor(
    record: WorldInternals,
    catalogue: Catalogue,
    query: Query | undefined,
    output: StreamOutput<never>,
  ) {
    this.#catalogue = catalogue;
    this.#output = output;
    const isShown = (entity: Entity): boolean =>
      !query || query.has(entity) || entity === entity.world?.resources;
    output.addTeardown(
      ...record.listenToWrites(
        (write) => isShown(write.entity) && this.#note(write),
        (kind) => this.#markFor(kind) !== undefined,
      ),
      ...(query ? record.listenToMembership(query, (entity) => this.#add(entity, WHOLE)) : []),
    );
  }

  /** Marks the entities of the full state. */
  start(entities: readonly Entity[]): void {
    for (const entity of entities) this.#marked.set(entity, new Set([WHOLE]));
  }

  /** Hands over the marks, and starts afresh. */
  take(): Marked {
    const marked = this.#marked;
    this.#marked = new Map();
    return marked;
  }

  #note(write: Write): void {
    if (isEntityWrite(write)) return this.#add(write.entity, WHOLE);
    this.#add(write.entity, this.#markFor(write.kind));
    if (write.replaced) this.#add(write.entity, this.#markFor(write.replaced.kind));
  }

  /** An unregistered subclass of a registered class is marked too, so that it gets refused. */
  #markFor(kind: Kind): Mark | undefined {
    const catalogue = this.#catalogue;
    const entry = catalogue.ofKind(kind);
    return entry ?? (kind.bases.some((type) => catalogue.ofType(type)) ? WHOLE : undefined);
  }

  #add(entity: Entity, mark: Mark | undefined): void {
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
