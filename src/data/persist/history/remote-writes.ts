import type { Entity } from '../../../index';
import {
  isEntityWrite,
  partsOf,
  type EntityPart,
  type Fields,
  type Kind,
  type StreamOutput,
  type EntityWrite,
  type WorldInternals,
  type Write,
} from '../../../internal';

type PartWrite = Exclude<Write, EntityWrite>;

/** A local write, with the number of remote writes that came before it. */
export interface TimedWrite {
  readonly write: Write;
  readonly time: number;
}

/** Stands for an entity's presence in the world, or for a component's or a link's on its entity. */
const PRESENCE = Symbol('presence');
/** Stands for the items of a component that is a collection. */
const ITEMS = Symbol('items');
/** Stands for all of a component or a link. */
const ANYTHING = Symbol('anything');

/** The time of the last remote write to each field, and to each of the three symbols. */
type Times = Map<string | symbol, number>;

/** The times for one entity. Entities are only ever weak keys, so that none is kept alive. */
interface EntityTimes {
  readonly own: Times;
  /** For each type and target. A component counts as having its own entity for a target. */
  readonly parts: Map<unknown, WeakMap<Entity, Times>>;
}

/** Remembers when each thing was last written remotely, so that an undo can leave it alone. */
export class RemoteWrites {
  /** The number of remote writes noted. */
  time = 0;
  readonly #record: WorldInternals;
  readonly #covers: (kind: Kind) => boolean;
  readonly #output: StreamOutput<unknown>;
  readonly #entities = new WeakMap<Entity, EntityTimes>();

  constructor(
    record: WorldInternals,
    covers: (kind: Kind) => boolean,
    output: StreamOutput<unknown>,
  ) {
    this.#record = record;
    this.#covers = covers;
    this.#output = output;
  }

  note(write: Write): void {
    if (isEntityWrite(write)) return this.noteEnterOrLeave(write.entity);
    this.time++;
    const { entity, edits, items, moved } = write;
    const times = this.#timesOfPart(entity, write);
    this.#stamp(times, ANYTHING);
    for (const { key } of edits ?? []) this.#stamp(times, key);
    if (items) this.#stamp(times, ITEMS);
    if (!edits && !items && !moved) this.#stamp(times, PRESENCE);
  }

  noteEnterOrLeave(entity: Entity): void {
    this.time++;
    this.#stamp(this.#timesOf(entity).own, PRESENCE);
  }

  /** The writes to revert for a step: its own, less all that would take back a later remote write. */
  revertible(writes: readonly TimedWrite[]): Write[] {
    return writes.flatMap(({ write, time }): Write[] => {
      if (time === this.time) return [write];
      if (this.#enteredOrLeftSince(write.entity, time)) return [];
      if (!isEntityWrite(write)) return this.#revertibleOfPart(write, time);
      return write.op === 'enter' && this.#holdsRemoteData(write.entity, time) ? [] : [write];
    });
  }

  /** Whether a write removes a component that was written remotely after `time`. */
  removesRemoteComponent(write: Write, time: number): boolean {
    return write.op === 'remove' && !write.target && this.#isRemoteSince(write.entity, write, time);
  }

  #revertibleOfPart(write: PartWrite, time: number): PartWrite[] {
    const { entity, target, edits, items, replaced } = write;
    if (target && this.#enteredOrLeftSince(target, time)) return [];
    const written = this.#writtenSince(entity, write, time);
    if (written.size === 0) return [write];
    if (written.has(PRESENCE)) return [];
    // The fields of an array are its items.
    if (Array.isArray(write.value)) return [];
    if (edits || items) {
      const ownEdits = edits?.filter(({ key }) => !written.has(key));
      const ownItems = written.has(ITEMS) ? undefined : items;
      return ownEdits?.length || ownItems ? [{ ...write, edits: ownEdits, items: ownItems }] : [];
    }
    if (replaced?.kind !== write.kind || written.has(ITEMS)) return [];
    const keys = [...written].filter((key) => typeof key === 'string');
    return keys.length > 0 ? [carryFields(write, replaced.value, keys), write] : [write];
  }

  /** Whether removing an entity would remove something that was written remotely after `time`. */
  #holdsRemoteData(entity: Entity, time: number): boolean {
    if (partsOf(entity).some((part) => this.#isRemoteSince(entity, part, time))) return true;
    return this.#record
      .linksTo(entity)
      .flatMap(({ sources }) => sources)
      .some((source) =>
        partsOf(source, this.#covers).some(
          (part) => part.target === entity && this.#isRemoteSince(source, part, time),
        ),
      );
  }

  #isRemoteSince(entity: Entity, part: EntityPart, time: number): boolean {
    return (
      this.#enteredOrLeftSince(entity, time) || this.#writtenSince(entity, part, time).size > 0
    );
  }

  #enteredOrLeftSince(entity: Entity, time: number): boolean {
    return (this.#entities.get(entity)?.own.get(PRESENCE) ?? 0) > time;
  }

  #writtenSince(entity: Entity, part: EntityPart, time: number): Set<string | symbol> {
    const byTarget = this.#entities.get(entity)?.parts.get(part.kind.slotKey);
    const times = byTarget?.get(this.#targetKey(entity, part)) ?? [];
    return new Set([...times].filter(([, last]) => last > time).map(([key]) => key));
  }

  #timesOf(entity: Entity): EntityTimes {
    if (!this.#entities.has(entity))
      this.#entities.set(entity, { own: new Map(), parts: new Map() });
    return this.#entities.get(entity)!;
  }

  #timesOfPart(entity: Entity, part: EntityPart): Times {
    const { parts } = this.#timesOf(entity);
    const { slotKey: place } = part.kind;
    if (!parts.has(place)) parts.set(place, new WeakMap());
    const byTarget = parts.get(place)!;
    const key = this.#targetKey(entity, part);
    if (!byTarget.has(key)) byTarget.set(key, new Map());
    return byTarget.get(key)!;
  }

  /** The links of an exclusive relation replace each other, so they share their times. */
  #targetKey(entity: Entity, { kind, target }: EntityPart): Entity {
    return target && !this.#record.isExclusive(kind) ? target : entity;
  }

  #stamp(times: Times, key: string | symbol): void {
    const before = times.get(key) ?? 0;
    times.set(key, this.time);
    this.#output.onRollback(() => times.set(key, before));
  }
}

/**
 * A write whose reverting copies fields from a replacement to the component that it had replaced.
 * The fields are read only then, when the later writes of the step have been reverted.
 */
function carryFields(replacement: PartWrite, original: object, keys: string[]): PartWrite {
  const { entity, kind, target } = replacement;
  const fields = replacement.value as Fields;
  const edits = keys.map((key) => ({
    key,
    get was() {
      return fields[key];
    },
    get wasAbsent() {
      return !(key in fields);
    },
  }));
  return { op: 'change', entity, kind, target, value: original, edits };
}
