import type { Entity, World } from '../../../index';
import type { Kind } from '../../../internal';
import type { RegisteredType, TypeTable } from '../../codec';
import { PartEncoder } from './part-encoder';
import { SharedEntity } from './shared-parts';

/** Stands for every part of an entity that entered or left. */
export const ALL_PARTS = Symbol('all parts');

export type DirtyPart = RegisteredType | typeof ALL_PARTS;

export const ONLY_ALL_PARTS: readonly DirtyPart[] = [ALL_PARTS];
export const NO_PARTS: readonly DirtyPart[] = [];

/** The entities that the subscribers of one world and one registry follow. It tells them of each write. */
export class SharedEntities {
  readonly #typeTable: TypeTable;
  readonly #partEncoder: PartEncoder;
  readonly #entities = new Map<Entity, SharedEntity>();
  /** By the id of a kind: a list of the part that the kind belongs to, or an empty list. */
  readonly #partsByKind: (readonly DirtyPart[] | undefined)[] = [];
  // Each subscriber's listener reports the same write. The first report tells all of them.
  #lastEntity: Entity | undefined;
  #lastKind: Kind | undefined;

  constructor(world: World, typeTable: TypeTable) {
    this.#typeTable = typeTable;
    this.#partEncoder = new PartEncoder(world, typeTable);
  }

  wants(kind: Kind): boolean {
    return this.#partsFor(kind).length > 0;
  }

  noteWrite(entity: Entity, kind: Kind): void {
    if (entity !== this.#lastEntity || kind !== this.#lastKind) this.#tellFollowers(entity, kind);
  }

  /** Call this when a follower has come or has become clean, so that it hears of the next write. */
  forgetLastWrite(): void {
    this.#lastEntity = undefined;
  }

  findOrCreate(entity: Entity): SharedEntity {
    const shared = this.#entities.get(entity) ?? new SharedEntity(entity, this.#partEncoder);
    if (shared.followers.length === 0) this.#entities.set(entity, shared);
    return shared;
  }

  removeFollower({ entity, followers, parts }: SharedEntity, position: number): void {
    followers[position] = undefined;
    for (const { sent } of parts) sent[position] = undefined;
    while (followers.length > 0 && followers.at(-1) === undefined) followers.pop();
    if (followers.length === 0) this.#entities.delete(entity);
  }

  #tellFollowers(entity: Entity, kind: Kind): void {
    const shared = this.#entities.get(entity);
    const written = this.#partsFor(kind);
    if (!shared || written.length === 0) return;
    this.#lastEntity = entity;
    this.#lastKind = kind;
    if (written[0] === ALL_PARTS) shared.markAllStale();
    else shared.markStale(written[0]);
    for (const followed of shared.followers) followed?.owner.markDirty(followed, written);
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

const sharedByWorld = new WeakMap<World, WeakMap<TypeTable, SharedEntities>>();

export function sharedEntitiesOf(world: World, typeTable: TypeTable): SharedEntities {
  const byTypeTable = sharedByWorld.get(world) ?? new WeakMap<TypeTable, SharedEntities>();
  const shared = byTypeTable.get(typeTable) ?? new SharedEntities(world, typeTable);
  byTypeTable.set(typeTable, shared);
  sharedByWorld.set(world, byTypeTable);
  return shared;
}
