import type { Entity } from '../../../index';
import {
  isEntityWrite,
  partsOf,
  RevertibleMap,
  type Change,
  type EntityPart,
  type Fields,
  type Kind,
  type RollbackScope,
  type WorldInternals,
  type Write,
} from '../../../internal';
import type { RecordingContext } from './recording-context';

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
type Times = RevertibleMap<string | symbol, number>;

/** Names one component or link of an entity. */
type PartKey = Pick<EntityPart, 'kind' | 'target'>;

/** The times for one entity. Entities are only ever weak keys, so that none is kept alive. */
interface EntityTimes {
  /** Holds only `PRESENCE`: when the entity last entered or left the world. */
  readonly own: Times;
  /** For each type and target. A component counts as having its own entity for a target. */
  readonly parts: Map<unknown, WeakMap<Entity, Times>>;
}

/** Remembers when each entity, component and field was last written remotely, so that an undo keeps those writes. */
export class RemoteWrites {
  /** A logical clock: the number of remote writes recorded. */
  time = 0;
  readonly #internals: WorldInternals;
  readonly #isRecorded: (kind: Kind) => boolean;
  readonly #scope: RollbackScope;
  readonly #entities = new WeakMap<Entity, EntityTimes>();

  constructor({ internals, isRecorded, scope }: RecordingContext) {
    this.#internals = internals;
    this.#isRecorded = isRecorded;
    this.#scope = scope;
  }

  recordWrite(write: Write): void {
    if (isEntityWrite(write)) {
      this.recordEnterOrLeave(write.entity);
      return;
    }
    this.time++;
    const { entity, edits, items, moved } = write;
    const times = this.#timesOfPart(entity, write);
    times.set(ANYTHING, this.time);
    for (const { key } of edits ?? []) times.set(key, this.time);
    if (items) times.set(ITEMS, this.time);
    if (!edits && !items && !moved) times.set(PRESENCE, this.time);
  }

  recordEnterOrLeave(entity: Entity): void {
    this.time++;
    this.#timesOf(entity).own.set(PRESENCE, this.time);
  }

  /** A step's writes, without those whose reverting would overwrite a later remote write. */
  withoutConflicts(writes: readonly TimedWrite[]): Write[] {
    return writes.flatMap(({ write, time }): Write[] => {
      if (time === this.time) return [write];
      if (this.#enteredOrLeftSince(write.entity, time)) return [];
      if (!isEntityWrite(write)) return this.#changeWithoutConflicts(write, time);
      return write.op === 'enter' && this.#holdsRemoteData(write.entity, time) ? [] : [write];
    });
  }

  /** Whether a write removes a component that was written remotely after `time`. */
  removesRemoteComponent(write: Write, time: number): boolean {
    return (
      write.op === 'remove' &&
      !write.target &&
      this.#isWrittenRemotelySince(write.entity, write, time)
    );
  }

  #changeWithoutConflicts(write: Change, time: number): Change[] {
    const { entity, target, edits, items, replaced } = write;
    if (target && this.#enteredOrLeftSince(target, time)) return [];
    const written = this.#keysWrittenSince(entity, write, time);
    if (written.size === 0) return [write];
    if (written.has(PRESENCE)) return [];
    // The fields of an array are its items.
    if (Array.isArray(write.value)) return [];
    if (edits || items) {
      const localEdits = edits?.filter(({ key }) => !written.has(key));
      const localItems = written.has(ITEMS) ? undefined : items;
      return localEdits?.length || localItems
        ? [{ ...write, edits: localEdits, items: localItems }]
        : [];
    }
    // Reverting a replacement brings the old component back, with the remotely written fields.
    if (replaced?.kind !== write.kind || written.has(ITEMS)) return [];
    const keys = [...written].filter((key) => typeof key === 'string');
    return keys.length > 0 ? [copyFieldsOnRevert(write, replaced.value, keys), write] : [write];
  }

  /** Whether removing an entity would remove something that was written remotely after `time`. */
  #holdsRemoteData(entity: Entity, time: number): boolean {
    if (partsOf(entity).some((part) => this.#isWrittenRemotelySince(entity, part, time)))
      return true;
    return this.#internals
      .linksTo(entity)
      .some(
        ({ kind, sources }) =>
          this.#isRecorded(kind) &&
          sources.some((source) =>
            this.#isWrittenRemotelySince(source, { kind, target: entity }, time),
          ),
      );
  }

  #isWrittenRemotelySince(entity: Entity, part: PartKey, time: number): boolean {
    return (
      this.#enteredOrLeftSince(entity, time) || this.#keysWrittenSince(entity, part, time).size > 0
    );
  }

  #enteredOrLeftSince(entity: Entity, time: number): boolean {
    return (this.#entities.get(entity)?.own.entries.get(PRESENCE) ?? 0) > time;
  }

  #keysWrittenSince(entity: Entity, part: PartKey, time: number): Set<string | symbol> {
    const byTarget = this.#entities.get(entity)?.parts.get(part.kind.slotKey);
    const times = byTarget?.get(this.#targetKey(entity, part))?.entries ?? [];
    return new Set([...times].filter(([, last]) => last > time).map(([key]) => key));
  }

  #timesOf(entity: Entity): EntityTimes {
    return getOrCreate(this.#entities, entity, () => ({
      own: new RevertibleMap(this.#scope),
      parts: new Map(),
    }));
  }

  #timesOfPart(entity: Entity, part: PartKey): Times {
    const { parts } = this.#timesOf(entity);
    const byTarget = getOrCreate(parts, part.kind.slotKey, () => new WeakMap());
    const key = this.#targetKey(entity, part);
    return getOrCreate(byTarget, key, () => new RevertibleMap(this.#scope));
  }

  /** The links of an exclusive relation replace each other, so they share their times. */
  #targetKey(entity: Entity, { kind, target }: PartKey): Entity {
    return target && !this.#internals.isExclusive(kind) ? target : entity;
  }
}

function getOrCreate<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  create: () => NoInfer<Value>,
): Value {
  const existing = map.get(key);
  if (existing) return existing;
  const created = create();
  map.set(key, created);
  return created;
}

/**
 * A write whose reverting copies fields from a replacement to the component that it had replaced.
 * The fields are read only then, when the later writes of the step have been reverted.
 */
function copyFieldsOnRevert(replacement: Change, original: object, keys: string[]): Change {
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
