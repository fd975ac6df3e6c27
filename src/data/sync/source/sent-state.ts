import type { Entity, World } from '../../../index';
import { writeVersions, type RegisteredType } from '../../codec';
import { withoutDeniedComponents } from './denied-fields';
import { ABSENT_PART, type EncodedPart } from './encoded-part';
import type { FollowedEntities } from './followed-entities';
import type { Selection } from './options';
import { sentIdOf, type IsShown } from './part-encoder';
import type { PatchBuilder, PatchOutline } from './patch-builder';
import { SentLinkOrder } from './sent-link-order';
import {
  ALL_PARTS,
  hasAllParts,
  type DirtyParts,
  type SharedEntity,
  type SharedPart,
} from './shared-parts';

/** What a patch holds besides the data that its builder was given. */
export type Findings = Pick<PatchOutline, 'versions' | 'removed' | 'order'>;

/** What one subscriber has been sent. Comparing the dirty parts with this state gives the net change. */
export class SentState {
  readonly #selection: Selection;
  readonly #followed: FollowedEntities;
  readonly #isShown: IsShown;
  readonly #order: SentLinkOrder;
  /** For each entity, the parts that refer to it. They change when the entity is shown or hidden. */
  readonly #partsReferringTo = new Map<Entity, Set<SharedPart>>();
  // These three belong to the patch that is being made.
  #removed: number[] = [];
  readonly #versionedTypes = new Set<RegisteredType>();
  #hasData = false;

  constructor(world: World, selection: Selection, followed: FollowedEntities) {
    const { query } = selection;
    const { resources } = world;
    this.#selection = selection;
    this.#followed = followed;
    this.#isShown = query
      ? (entity) => query.has(entity) || entity === resources
      : (entity) => entity.world === world || entity === resources;
    this.#order = new SentLinkOrder(
      (entity) => (this.#isShown(entity) ? sentIdOf(entity, world) : undefined),
      selection.isDenied,
    );
  }

  /** Makes dirty the parts that refer to an entity, if that has just been shown or hidden. */
  noteMove(target: Entity): void {
    const parts = this.#partsReferringTo.get(target);
    if (!parts || this.#isShown(target) === this.#followed.find(target)!.isSent) return;
    for (const part of parts) this.#followed.markPartDirty(part.owner.entity, part.registered);
  }

  /** Brings what was sent of an entity up to date with the world, and gives the builder what differed. */
  update(
    shared: SharedEntity,
    position: number,
    dirtyParts: DirtyParts,
    builder: PatchBuilder<unknown>,
  ): void {
    if (hasAllParts(dirtyParts)) this.#sendWhole(shared, dirtyParts, builder);
    else this.#send(shared, position, withOwnFields(shared, dirtyParts), builder);
  }

  /** Ends a patch. Gives nothing if nothing differed. */
  takeFindings(): Findings | undefined {
    const order = this.#order.take();
    const removed = this.#removed;
    if (!this.#hasData && removed.length === 0 && order.length === 0) return undefined;
    const versions = this.#versionedTypes.size > 0 && writeVersions(this.#versionedTypes);
    this.#hasData = false;
    this.#removed = [];
    if (versions) this.#versionedTypes.clear();
    return {
      ...(versions && { versions }),
      ...(removed.length > 0 && { removed }),
      ...(order.length > 0 && { order }),
    };
  }

  /** Adds an entity, removes it, or compares all of its parts. */
  #sendWhole(shared: SharedEntity, dirtyParts: DirtyParts, builder: PatchBuilder<unknown>): void {
    const { entity, id, subclass } = shared;
    const followed = this.#followed.find(entity)!;
    const { position, isSent } = followed;
    const sentParts = shared.parts.filter(
      ({ sent }) => (sent[position] ?? ABSENT_PART) !== ABSENT_PART,
    );
    if (!this.#isShown(entity)) {
      if (isSent) this.#removed.push(entity.id);
      for (const part of sentParts) this.#replace(part, position, ABSENT_PART);
      this.#followed.forget(entity);
      return;
    }
    if (!isSent && typeof id === 'number') {
      builder.addEntity(id, subclass);
      this.#hasData = true;
    }
    followed.isSent = true;
    const types = new Set([
      ...dirtyParts,
      ...shared.types,
      ...sentParts.map(({ registered }) => registered),
    ]);
    types.delete(ALL_PARTS);
    this.#send(shared, position, withOwnFields(shared, [...types]), builder);
  }

  /** Gives the builder those of some parts that differ from what was sent. */
  #send(
    shared: SharedEntity,
    position: number,
    types: readonly RegisteredType[],
    builder: PatchBuilder<unknown>,
  ): void {
    for (let i = 0; i < types.length; i++) {
      const registered = types[i];
      const part = shared.partOf(registered);
      const precision = this.#selection.precisions?.get(registered);
      const encoded = this.#read(part, precision);
      const change = encoded.changeFrom(part.sent[position] ?? ABSENT_PART);
      if (change) {
        builder.writePart(shared.id, registered, change, precision);
        this.#hasData = true;
        const { versionedTypes } = encoded.facts;
        for (let j = 0; j < versionedTypes.length; j++) this.#versionedTypes.add(versionedTypes[j]);
      }
      this.#replace(part, position, encoded);
    }
  }

  #read(shared: SharedPart, precision: number | undefined): EncodedPart {
    const { registered, owner } = shared;
    if (this.#selection.isDenied?.(registered, owner.entity)) return ABSENT_PART;
    let encoded = shared.read(this.#isShown);
    if (registered.sort === 'entity') encoded = this.#hideDenied(encoded, owner.entity);
    if (precision === undefined || encoded === ABSENT_PART) return encoded;
    return encoded.roundedTo(precision, registered);
  }

  #hideDenied(fields: EncodedPart, entity: Entity): EncodedPart {
    const denials = this.#selection.denials.filter(({ except }) => !except?.has(entity));
    if (denials.length === 0) return fields;
    return withoutDeniedComponents(fields, (name) =>
      denials.some(({ registered }) => registered.name === name),
    );
  }

  /** Notes what a part now is to the subscriber, with its references and the order of its links. */
  #replace(part: SharedPart, position: number, encoded: EncodedPart): void {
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

/** `parts` does not hold `ALL_PARTS`. A subclass's own fields go along with any of them. */
function withOwnFields({ subclass }: SharedEntity, parts: DirtyParts): readonly RegisteredType[] {
  const types = parts as readonly RegisteredType[];
  return subclass && !types.includes(subclass) ? [...types, subclass] : types;
}
