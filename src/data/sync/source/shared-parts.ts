import type { Entity } from '../../../index';
import { sameItems } from '../../../internal';
import type { RegisteredType } from '../../codec';
import type { EncodedPart } from './encoded-part';
import type { FollowedEntity } from './followed-entities';
import type { IsShown, PartEncoder } from './part-encoder';

/** A part that refers to entities looks different to subscribers who are shown different ones. */
const MAX_OTHER_ENCODINGS = 8;

/** One part of one entity. It is encoded once after a write, for all subscribers. */
export class SharedPart {
  /** Whether the part may have been written since it was encoded. */
  isStale = true;
  /** What each follower of the entity was last sent, by its position. One array keeps a tick's work in the cache. */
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

/** The parts of an entity that at least one subscriber follows. */
export class SharedEntity {
  readonly subclass: RegisteredType | undefined;
  /** A follower keeps its position, so this may have holes. */
  readonly followers: (FollowedEntity | undefined)[] = [];
  parts: readonly SharedPart[] = [];
  readonly #partEncoder: PartEncoder;
  /** What errors call the entity. */
  readonly #label: string;
  #types: readonly RegisteredType[] | undefined;

  constructor(
    readonly entity: Entity,
    partEncoder: PartEncoder,
  ) {
    this.#partEncoder = partEncoder;
    this.#label = `entity ${entity.id}`;
    this.subclass = partEncoder.encoder.typeTable.ofEntity(entity);
  }

  /** The registered types of the entity's components and links. */
  get types(): readonly RegisteredType[] {
    this.#types ??= this.#partEncoder.typesOf(this.entity, this.#label);
    return this.#types;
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
