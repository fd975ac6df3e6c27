import type { Entity, Query, World } from '../../../index';
import {
  RESOURCES_ID,
  writeVersions,
  type EntityData,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import type { WorldPatch } from '../patch';
import { ALL_PARTS, type DirtyPart, type DirtyEntities } from './dirty-tracker';
import { SentJson } from './sent-json';
import { SentLinkOrder } from './sent-link-order';
import { PartEncoder, type EncodedPart } from './part-encoder';

type PatchContents = Omit<WorldPatch, 'format' | 'version' | 'stream' | 'sequence'>;

/** One part as it was last sent. */
interface SentPart {
  readonly entity: Entity;
  readonly registered: RegisteredType;
  readonly json: SentJson;
  references: EncodedPart['references'];
  targets: EncodedPart['targets'];
}

/** One entity as it was last sent. */
interface SentEntity {
  readonly entity: Entity;
  /** What errors call the entity. */
  readonly label: string;
  readonly subclass: RegisteredType | undefined;
  parts: readonly SentPart[];
}

const NO_REFERENCES: Omit<EncodedPart, 'json'> = { references: [], targets: [] };

/** What one subscriber has been sent. Comparing the dirty parts with this state gives the net change. */
export class SentState {
  readonly #world: World;
  readonly #query: Query | undefined;
  readonly #partEncoder: PartEncoder;
  readonly #order: SentLinkOrder;
  readonly #sent = new Map<Entity, SentEntity>();
  /** For each entity, the parts that refer to it. They change when the entity is shown or hidden. */
  readonly #partsReferringTo = new Map<Entity, Set<SentPart>>();

  constructor(world: World, typeTable: TypeTable, query: Query | undefined) {
    const idOf = (entity: Entity): number | string | undefined => {
      if (entity === world.resources) return RESOURCES_ID;
      return this.#isShown(entity) ? entity.id : undefined;
    };
    this.#world = world;
    this.#query = query;
    this.#partEncoder = new PartEncoder(typeTable, idOf);
    this.#order = new SentLinkOrder(idOf);
  }

  /** Brings the sent state up to date with the world, and returns what differed. */
  update(dirty: DirtyEntities): PatchContents {
    this.#markReferringParts(dirty);
    const { versionedTypes } = this.#partEncoder.encoder;
    const added: EntityData[] = [];
    const changed: EntityData[] = [];
    const removed: number[] = [];
    let resources: EntityData = {};
    versionedTypes.clear();
    dirty.forEach((dirtyParts, entity) => {
      const known = this.#sent.get(entity);
      if (!this.#isShown(entity)) {
        if (!known) return;
        this.#forget(known);
        removed.push(entity.id);
        return;
      }
      const sent = known ?? this.#remember(entity);
      const isResources = entity === this.#world.resources;
      const data: EntityData = isResources ? {} : { $id: entity.id };
      if (!known && sent.subclass) data.$class = sent.subclass.name;
      const differs = this.#compare(sent, dirtyParts, data);
      if (isResources) resources = data;
      else if (!known) added.push(data);
      else if (differs) changed.push(data);
    });
    const contents = withoutEmpty({
      added,
      changed,
      removed,
      resources,
      order: this.#order.take(),
    });
    const hasData = contents.added ?? contents.changed ?? contents.resources;
    return hasData && versionedTypes.size > 0
      ? { versions: writeVersions(versionedTypes), ...contents }
      : contents;
  }

  #isShown(entity: Entity): boolean {
    if (entity === this.#world.resources) return true;
    return this.#query ? this.#query.has(entity) : entity.world === this.#world;
  }

  /** Makes dirty the parts that refer to an entity which has just been shown or hidden. */
  #markReferringParts(dirty: DirtyEntities): void {
    if (this.#partsReferringTo.size === 0) return;
    for (const target of dirty.keys()) {
      const parts = this.#partsReferringTo.get(target);
      if (!parts || this.#isShown(target) === this.#sent.has(target)) continue;
      for (const { entity, registered } of parts) {
        const dirtyParts = dirty.get(entity) ?? [];
        if (!dirtyParts.includes(registered)) dirty.set(entity, [...dirtyParts, registered]);
      }
    }
  }

  #remember(entity: Entity): SentEntity {
    const subclass = this.#partEncoder.encoder.typeTable.ofEntity(entity);
    const sent = { entity, label: `entity ${entity.id}`, subclass, parts: [] };
    this.#sent.set(entity, sent);
    return sent;
  }

  #forget({ entity, parts }: SentEntity): void {
    for (const part of parts) this.#updateReferences(part, NO_REFERENCES);
    this.#sent.delete(entity);
  }

  /** Adds to `data` those of the dirty parts that differ from what was sent. Returns whether any did. */
  #compare(sent: SentEntity, dirtyParts: readonly DirtyPart[], data: EntityData): boolean {
    this.#partEncoder.beginEntity(sent.label);
    let differs = false;
    for (const registered of this.#typesToCompare(sent, dirtyParts)) {
      const encoded = this.#partEncoder.encode(sent.entity, registered);
      const part = findPart(sent, registered) ?? addPart(sent, registered);
      if (part.json.overwrite(encoded.json)) {
        data[registered === sent.subclass ? '$fields' : registered.name] = encoded.json;
        differs = true;
      }
      this.#updateReferences(part, encoded);
      if (encoded.json === null && encoded.references.length === 0) removePart(sent, part);
    }
    return differs;
  }

  #typesToCompare(sent: SentEntity, dirtyParts: readonly DirtyPart[]): readonly RegisteredType[] {
    const isAllDirty = dirtyParts.includes(ALL_PARTS);
    if (!isAllDirty && !sent.subclass) return dirtyParts as readonly RegisteredType[];
    const types = new Set(dirtyParts.filter((part) => part !== ALL_PARTS));
    if (isAllDirty) {
      for (const registered of this.#partEncoder.typesOf(sent.entity)) types.add(registered);
      for (const { registered } of sent.parts) types.add(registered);
    }
    // Nothing announces a subclass's own fields, so they go along with any change to the entity.
    if (sent.subclass) types.add(sent.subclass);
    return [...types];
  }

  /** Updates the references and the link order for a part that was encoded again. */
  #updateReferences(part: SentPart, { references, targets }: Omit<EncodedPart, 'json'>): void {
    if (part.references.length === 0 && references.length === 0) return;
    const partsReferringTo = this.#partsReferringTo;
    for (const target of part.references) {
      const parts = partsReferringTo.get(target);
      parts?.delete(part);
      if (parts?.size === 0) partsReferringTo.delete(target);
    }
    for (const target of references) {
      const parts = partsReferringTo.get(target) ?? new Set<SentPart>();
      parts.add(part);
      partsReferringTo.set(target, parts);
    }
    if (part.registered.sort === 'relation')
      this.#order.relink(part.entity, part.registered, part.targets, targets);
    part.references = references;
    part.targets = targets;
  }
}

function findPart({ parts }: SentEntity, registered: RegisteredType): SentPart | undefined {
  return parts.find((part) => part.registered === registered);
}

function addPart(sent: SentEntity, registered: RegisteredType): SentPart {
  const part = { entity: sent.entity, registered, json: new SentJson(), ...NO_REFERENCES };
  sent.parts = sent.parts.concat(part);
  return part;
}

function removePart(sent: SentEntity, removed: SentPart): void {
  sent.parts = sent.parts.filter((part) => part !== removed);
}

function withoutEmpty(contents: Required<Omit<PatchContents, 'versions'>>): PatchContents {
  const filled = Object.entries(contents).filter(
    ([, value]) => (Array.isArray(value) ? value : Object.keys(value)).length > 0,
  );
  return Object.fromEntries(filled);
}
