import type { Entity, World } from '../../../index';
import { sameItems } from '../../../internal';
import type { RegisteredType, TypeTable } from '../../codec';
import type { EncodedPart } from './encoded-part';
import { PartEncoder, type IsShown } from './part-encoder';

/** A part that refers to entities looks different to subscribers who are shown different ones. */
const MAX_OTHER_ENCODINGS = 8;

/** One part of one entity. It is encoded once after a write, for all subscribers. */
export class SharedPart {
  /** Whether the part may have been written since it was encoded. */
  isStale = true;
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
  followerCount = 0;
  readonly #partEncoder: PartEncoder;
  /** What errors call the entity. */
  readonly #label: string;
  #parts: readonly SharedPart[] = [];

  constructor(
    readonly entity: Entity,
    partEncoder: PartEncoder,
  ) {
    this.#partEncoder = partEncoder;
    this.#label = `entity ${entity.id}`;
    this.subclass = partEncoder.encoder.typeTable.ofEntity(entity);
  }

  get types(): RegisteredType[] {
    return this.#partEncoder.typesOf(this.entity, this.#label);
  }

  partOf(registered: RegisteredType): SharedPart {
    const parts = this.#parts;
    for (let i = 0; i < parts.length; i++) if (parts[i].registered === registered) return parts[i];
    const part = new SharedPart(this, registered);
    this.#parts = parts.concat(part);
    return part;
  }

  markAllStale(): void {
    for (const part of this.#parts) part.isStale = true;
  }

  encode(registered: RegisteredType, isShown: IsShown): EncodedPart {
    return this.#partEncoder.encode(this.entity, this.#label, registered, isShown);
  }
}

/** The encoded entities that the subscribers of one world and one registry share. */
export class SharedEntities {
  readonly #partEncoder: PartEncoder;
  readonly #entities = new Map<Entity, SharedEntity>();

  constructor(world: World, typeTable: TypeTable) {
    this.#partEncoder = new PartEncoder(world, typeTable);
  }

  follow(entity: Entity): SharedEntity {
    const shared = this.#entities.get(entity) ?? new SharedEntity(entity, this.#partEncoder);
    if (shared.followerCount === 0) this.#entities.set(entity, shared);
    shared.followerCount++;
    return shared;
  }

  unfollow(shared: SharedEntity): void {
    shared.followerCount--;
    if (shared.followerCount === 0) this.#entities.delete(shared.entity);
  }
}

const sharedByWorld = new WeakMap<World, WeakMap<TypeTable, SharedEntities>>();

export function sharedEntitiesOf(world: World, typeTable: TypeTable): SharedEntities {
  const byTypeTable = sharedByWorld.get(world) ?? new WeakMap<TypeTable, SharedEntities>();
  const shared = byTypeTable.get(typeTable) ?? new SharedEntities(world, typeTable);
  byTypeTable.set(typeTable, shared);
  sharedByWorld.set(world, byTypeTable);
  return shared;
}
