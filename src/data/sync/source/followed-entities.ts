import type { Entity } from '../../../index';
import type { Kind, PartListener, StreamOutput, WorldInternals } from '../../../internal';
import type { RegisteredType, TypeTable } from '../../codec';
import type { EncodedPart } from './encoded-part';
import type { SharedEntities, SharedEntity, SharedPart } from './shared-parts';

/** Stands for every part of an entity that entered or left. */
export const ALL_PARTS = Symbol('all parts');

export type DirtyPart = RegisteredType | typeof ALL_PARTS;

/** One part as it was last sent. */
export interface SentPart {
  readonly owner: FollowedEntity;
  readonly shared: SharedPart;
  encoded: EncodedPart;
}

/** An entity that a subscriber has been sent, or is about to be. */
export interface FollowedEntity {
  readonly shared: SharedEntity;
  isSent: boolean;
  sentParts: readonly SentPart[];
  /** The list never changes, so entities share lists and a rollback can put one back. */
  dirtyParts: readonly DirtyPart[];
}

const ONLY_ALL_PARTS: readonly DirtyPart[] = [ALL_PARTS];
const NO_PARTS: readonly never[] = [];

interface Options {
  readonly internals: WorldInternals;
  readonly typeTable: TypeTable;
  readonly sharedEntities: SharedEntities;
  readonly output: StreamOutput<never>;
}

/**
 * One subscriber's entities, and which of their parts were written since the last patch. A failed
 * transaction leaves nothing dirty, or the next patch would send direct writes that were never announced.
 */
export class FollowedEntities implements PartListener {
  /** In the order of their first writes. */
  readonly dirty: FollowedEntity[] = [];
  readonly #internals: WorldInternals;
  readonly #typeTable: TypeTable;
  readonly #sharedEntities: SharedEntities;
  readonly #output: StreamOutput<never>;
  readonly #entities = new Map<Entity, FollowedEntity>();
  /** By the id of a kind: a list of the part that the kind belongs to, or an empty list. */
  readonly #partsByKind: (readonly DirtyPart[] | undefined)[] = [];

  constructor({ internals, typeTable, sharedEntities, output }: Options) {
    this.#internals = internals;
    this.#typeTable = typeTable;
    this.#sharedEntities = sharedEntities;
    this.#output = output;
  }

  wants(kind: Kind): boolean {
    return this.#partsFor(kind).length > 0;
  }

  find(entity: Entity): FollowedEntity | undefined {
    return this.#entities.get(entity);
  }

  onPartWrite(entity: Entity, kind: Kind, _op: unknown, replacedKind?: Kind): void {
    this.#noteWrite(entity, this.#partsFor(kind));
    if (replacedKind) this.#noteWrite(entity, this.#partsFor(replacedKind));
  }

  onEntityWrite(entity: Entity): void {
    this.#noteWrite(entity, ONLY_ALL_PARTS);
  }

  /** Has the next patch look at a part again. `added` holds that one part. */
  markDirty(followed: FollowedEntity, added: readonly DirtyPart[]): void {
    const previous = followed.dirtyParts;
    if (previous.length === 0) {
      followed.dirtyParts = added;
      this.dirty.push(followed);
    } else if (previous.includes(added[0])) {
      return;
    } else {
      followed.dirtyParts = [...previous, added[0]];
    }
    if (this.#internals.isInTransaction) this.#keepForRollback(followed, previous);
  }

  markAllClean(): void {
    for (const followed of this.dirty) followed.dirtyParts = NO_PARTS;
    this.dirty.length = 0;
  }

  forget({ shared }: FollowedEntity): void {
    if (this.#entities.delete(shared.entity)) this.#sharedEntities.unfollow(shared);
  }

  forgetAll(): void {
    for (const followed of this.#entities.values()) this.forget(followed);
  }

  /** `written` holds one part at most. */
  #noteWrite(entity: Entity, written: readonly DirtyPart[]): void {
    if (written.length === 0) return;
    const followed = this.#entities.get(entity) ?? this.#follow(entity);
    const { shared } = followed;
    const part = written[0];
    if (part === ALL_PARTS) shared.markAllStale();
    else shared.partOf(part).isStale = true;
    // Nothing announces a subclass's own fields, so they go along with any change to the entity.
    if (shared.subclass) shared.partOf(shared.subclass).isStale = true;
    this.markDirty(followed, written);
    this.#output.invalidate();
  }

  #follow(entity: Entity): FollowedEntity {
    const shared = this.#sharedEntities.follow(entity);
    const followed = { shared, isSent: false, sentParts: NO_PARTS, dirtyParts: NO_PARTS };
    shared.markAllStale();
    this.#entities.set(entity, followed);
    return followed;
  }

  #keepForRollback(followed: FollowedEntity, previous: readonly DirtyPart[]): void {
    this.#output.onRollback(() => {
      followed.dirtyParts = previous;
      if (previous.length > 0) return;
      this.dirty.splice(this.dirty.lastIndexOf(followed), 1);
      if (!followed.isSent) this.forget(followed);
    });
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
}
