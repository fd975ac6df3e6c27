import type { Entity, World } from '../../../index';
import { writeVersions, type RegisteredType } from '../../codec';
import { ABSENT_PART, type EncodedPart } from './encoded-part';
import type { FollowedEntities, FollowedEntity } from './followed-entities';
import type { Selection } from './options';
import { sentIdOf, type IsShown } from './part-encoder';
import type { PatchBuilder, PatchOutline } from './patch-builder';
import { SentLinkOrder } from './sent-link-order';
import { ALL_PARTS } from './shared-entities';
import type { SharedPart } from './shared-parts';

/** What a patch holds besides the data that its builder was given. */
type Findings = Pick<PatchOutline, 'versions' | 'removed' | 'order'>;

/** What one subscriber has been sent. Comparing the dirty parts with this state gives the net change. */
export class SentState {
  readonly #world: World;
  readonly #selection: Selection;
  readonly #followed: FollowedEntities;
  readonly #isShown: IsShown;
  readonly #order: SentLinkOrder;
  /** For each entity, the parts that refer to it. They change when the entity is shown or hidden. */
  readonly #partsReferringTo = new Map<Entity, Set<SharedPart>>();
  // These two belong to the call of `update` that is running.
  readonly #versionedTypes = new Set<RegisteredType>();
  #hasData = false;

  constructor(world: World, selection: Selection, followed: FollowedEntities) {
    const { query } = selection;
    const { resources } = world;
    this.#world = world;
    this.#selection = selection;
    this.#followed = followed;
    this.#isShown = query
      ? (entity) => query.has(entity) || entity === resources
      : (entity) => entity.world === world || entity === resources;
    this.#order = new SentLinkOrder((entity) =>
      this.#isShown(entity) ? sentIdOf(entity, world) : undefined,
    );
  }

  /** Brings the sent state up to date with the world. Gives nothing if nothing differed. */
  update(builder: PatchBuilder<unknown>): Findings | undefined {
    const removed: number[] = [];
    this.#hasData = false;
    this.#versionedTypes.clear();
    this.#markReferringParts();
    for (const followed of this.#followed.dirty) {
      const { entity, parts } = followed.shared;
      const mayHaveMoved = !followed.isSent || followed.dirtyParts.includes(ALL_PARTS);
      if (!mayHaveMoved || this.#isShown(entity)) {
        this.#send(followed, typesToCompare(followed, { isAllDirty: mayHaveMoved }), builder);
        continue;
      }
      if (followed.isSent) removed.push(entity.id);
      for (const part of parts) this.#replace(part, followed, ABSENT_PART);
      this.#followed.forget(followed);
    }
    this.#followed.markAllClean();

    const order = this.#order.take();
    if (!this.#hasData && removed.length === 0 && order.length === 0) return undefined;
    return {
      ...(this.#versionedTypes.size > 0 && { versions: writeVersions(this.#versionedTypes) }),
      ...(removed.length > 0 && { removed }),
      ...(order.length > 0 && { order }),
    };
  }

  /** Makes dirty the parts that refer to an entity which has just been shown or hidden. */
  #markReferringParts(): void {
    if (this.#partsReferringTo.size === 0) return;
    for (const { shared: target, isSent } of this.#followed.dirty) {
      const parts = this.#partsReferringTo.get(target.entity);
      if (!parts || this.#isShown(target.entity) === isSent) continue;
      for (const { owner, registered } of parts)
        this.#followed.markDirty(this.#followed.find(owner.entity)!, [registered]);
    }
  }

  /** Gives the builder those of an entity's dirty parts that differ from what was sent. */
  #send(
    followed: FollowedEntity,
    types: readonly RegisteredType[],
    builder: PatchBuilder<unknown>,
  ): void {
    const { entity, subclass } = followed.shared;
    const id = sentIdOf(entity, this.#world);
    if (!followed.isSent && typeof id === 'number') {
      builder.addEntity(id, subclass);
      this.#hasData = true;
    }
    followed.isSent = true;
    for (let i = 0; i < types.length; i++) {
      const registered = types[i];
      const part = followed.shared.partOf(registered);
      const precision = this.#selection.precisions?.get(registered);
      const encoded = this.#read(part, precision);
      const change = encoded.changeFrom(part.sent[followed.position] ?? ABSENT_PART);
      if (change) {
        builder.writePart(id, registered, change, precision);
        this.#hasData = true;
        const { versionedTypes } = encoded.facts;
        for (let j = 0; j < versionedTypes.length; j++) this.#versionedTypes.add(versionedTypes[j]);
      }
      this.#replace(part, followed, encoded);
    }
  }

  #read(shared: SharedPart, precision: number | undefined): EncodedPart {
    const { registered, owner } = shared;
    if (this.#selection.isDenied?.(registered, owner.entity)) return ABSENT_PART;
    const encoded = shared.read(this.#isShown);
    if (precision === undefined || encoded === ABSENT_PART) return encoded;
    return encoded.roundedTo(precision, registered);
  }

  /** Notes what a part now is to the subscriber, with its references and the order of its links. */
  #replace(part: SharedPart, { position }: FollowedEntity, encoded: EncodedPart): void {
    const before = (part.sent[position] ?? ABSENT_PART).facts;
    const after = encoded.facts;
    part.sent[position] = encoded;
    if (before.references.length === 0 && after.references.length === 0) return;
    const partsReferringTo = this.#partsReferringTo;
    for (const target of before.references) {
      const parts = partsReferringTo.get(target);
      parts?.delete(part);
      if (parts?.size === 0) partsReferringTo.delete(target);
    }
    for (const target of after.references) {
      const parts = partsReferringTo.get(target) ?? new Set<SharedPart>();
      parts.add(part);
      partsReferringTo.set(target, parts);
    }
    const { owner, registered } = part;
    if (registered.sort === 'relation')
      this.#order.relink(owner.entity, registered, before.targets, after.targets);
  }
}

function typesToCompare(
  { shared, position, dirtyParts }: FollowedEntity,
  { isAllDirty }: { isAllDirty: boolean },
): readonly RegisteredType[] {
  if (!isAllDirty && !shared.subclass) return dirtyParts as readonly RegisteredType[];
  const types = new Set(dirtyParts.filter((part) => part !== ALL_PARTS));
  if (isAllDirty) {
    for (const registered of shared.types) types.add(registered);
    for (const { sent, registered } of shared.parts)
      if ((sent[position] ?? ABSENT_PART) !== ABSENT_PART) types.add(registered);
  }
  if (shared.subclass) types.add(shared.subclass);
  return [...types];
}
