import type { Entity } from '../../../index';
import { sameItems } from '../../../internal';
import type { RegisteredType } from '../../codec';
import type { EncodedPart } from './encoded-part';
import type { IsShown, PartEncoder } from './part-encoder';

/** Stands for every part of an entity that entered or left. */
export const ALL_PARTS = Symbol('all parts');

/** Such a list never changes, so entities share lists and a rollback can put one back. */
export type DirtyParts = readonly (RegisteredType | typeof ALL_PARTS)[];

export const ONLY_ALL_PARTS: DirtyParts = [ALL_PARTS];
export const NO_PARTS: DirtyParts = [];

/** An entity that enters or leaves has all of its parts dirty. */
export function hasAllParts(parts: DirtyParts): boolean {
  return parts.includes(ALL_PARTS);
}

/** A subscriber, as the entities that it follows know it. */
export interface Follower {
  /** Whether its next patch has been begun. */
  readonly isSending: boolean;
  /** Calls `revert` if the writes being made are rolled back. */
  onRollback(revert: () => void): void;
  /** Called before a patch, for an entity that may have been shown or hidden. It may mark more parts dirty. */
  noteMove(shared: SharedEntity): void;
  /** Adds what differs of an entity's dirty parts to the next patch. */
  send(shared: SharedEntity, position: number, dirtyParts: DirtyParts): void;
  /** Queues the patch, if anything differed. */
  finishPatch(): void;
}

/** A part that refers to entities looks different to subscribers who are shown different ones. */
const MAX_OTHER_ENCODINGS = 8;

/** One part of one entity. It is encoded once after a write, for all subscribers. */
export class SharedPart {
  /** Whether the part may have been written since it was encoded. */
  isStale = true;
  /** What each follower of the entity was last sent, by its position. */
  readonly sent: (EncodedPart | undefined)[] = [];
  #encoded: EncodedPart | undefined;
  #otherEncodings: EncodedPart[] | undefined;

  constructor(
    readonly owner: SharedEntity,
    readonly registered: RegisteredType,
  ) {}

  read(isShown: IsShown): EncodedPart {
    if (this.isStale) this.#encodeAgain(isShown);
    const encoded = this.#encoded!;
    return encoded.suits(isShown) ? encoded : this.#readOther(isShown);
  }

  #encodeAgain(isShown: IsShown): void {
    const last = this.#encoded;
    const next = this.owner.encode(this.registered, isShown);
    // Keeping an equal encoding lets subscribers that came at different times share it.
    const isAsBefore =
      last !== undefined &&
      next.changeFrom(last) === undefined &&
      sameItems(next.facts.references, last.facts.references) &&
      last.suits(isShown);
    if (!isAsBefore) this.#encoded = next;
    this.#otherEncodings = undefined;
    this.isStale = false;
  }

  #readOther(isShown: IsShown): EncodedPart {
    this.#otherEncodings ??= [];
    const others = this.#otherEncodings;
    const known = others.find((other) => other.suits(isShown));
    if (known) return known;
    const encoded = this.owner.encode(this.registered, isShown);
    if (others.length === MAX_OTHER_ENCODINGS) others.shift();
    others.push(encoded);
    return encoded;
  }
}

/**
 * An entity that at least one subscriber follows. What differs between its followers is in arrays here,
 * by their positions. An object for each pair of entity and follower would not fit the processor's cache.
 */
export class SharedEntity {
  /** What patches call the entity. */
  readonly id: number | string;
  readonly subclass: RegisteredType | undefined;
  /** A follower keeps its position, so this may have holes. */
  readonly followers: (Follower | undefined)[] = [];
  /** For each follower, the parts that were written since its last patch. */
  readonly dirtyParts: DirtyParts[] = [];
  parts: readonly SharedPart[] = [];
  /** Whether it is on the list of entities that the next patches look at. */
  isListed = false;
  /** Whether it may have been shown to a follower, or hidden from one, since the last patches. */
  mayHaveMoved = false;
  readonly #partEncoder: PartEncoder;
  /** What errors call the entity. */
  readonly #label: string;
  #types: readonly RegisteredType[] | undefined;

  constructor(
    readonly entity: Entity,
    partEncoder: PartEncoder,
  ) {
    this.#partEncoder = partEncoder;
    this.id = partEncoder.idOf(entity);
    this.#label = `entity ${entity.id}`;
    this.subclass = partEncoder.encoder.typeTable.ofEntity(entity);
  }

  /** The registered types of the entity's components and links. */
  get types(): readonly RegisteredType[] {
    this.#types ??= this.#partEncoder.typesOf(this.entity, this.#label);
    return this.#types;
  }

  /** Returns the follower's position. */
  addFollower(follower: Follower): number {
    const hole = this.followers.indexOf(undefined);
    const position = hole < 0 ? this.followers.length : hole;
    this.followers[position] = follower;
    this.dirtyParts[position] = NO_PARTS;
    return position;
  }

  removeFollower(position: number): void {
    const { followers } = this;
    followers[position] = undefined;
    this.dirtyParts[position] = NO_PARTS;
    for (const { sent } of this.parts) sent[position] = undefined;
    while (followers.length > 0 && followers.at(-1) === undefined) followers.pop();
  }

  partOf(registered: RegisteredType): SharedPart {
    const { parts } = this;
    for (let i = 0; i < parts.length; i++) if (parts[i].registered === registered) return parts[i];
    const part = new SharedPart(this, registered);
    this.parts = parts.concat(part);
    return part;
  }

  markStale(registered: RegisteredType): void {
    this.#types = undefined;
    this.partOf(registered).isStale = true;
    // Nothing announces a subclass's own fields, so they go along with any change to the entity.
    if (this.subclass) this.partOf(this.subclass).isStale = true;
  }

  markAllStale(): void {
    this.#types = undefined;
    for (const part of this.parts) part.isStale = true;
  }

  encode(registered: RegisteredType, isShown: IsShown): EncodedPart {
    return this.#partEncoder.encode(this.entity, this.#label, registered, isShown);
  }
}
