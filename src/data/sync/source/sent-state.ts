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
import { SentLinkOrder } from './sent-link-order';
import { PartEncoder, type EncodedPart } from './part-encoder';

type PatchContents = Omit<WorldPatch, 'format' | 'version' | 'stream' | 'sequence'>;

/** One part as it was last sent. It is kept as text, since subscribers may edit their patches. */
interface SentPart extends Omit<EncodedPart, 'json'> {
  readonly entity: Entity;
  readonly registered: RegisteredType;
  readonly text: string;
}

/** What one subscriber has been sent. Comparing the dirty parts with this state gives the net change. */
export class SentState {
  readonly #world: World;
  readonly #query: Query | undefined;
  readonly #partEncoder: PartEncoder;
  readonly #order: SentLinkOrder;
  readonly #sent = new Map<Entity, Map<RegisteredType, SentPart>>();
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
    for (const [entity, dirtyParts] of dirty) {
      const isNew = !this.#sent.has(entity);
      if (!this.#isShown(entity)) {
        if (isNew) continue;
        this.#forget(entity);
        removed.push(entity.id);
      } else if (entity === this.#world.resources) {
        resources = this.#compare(entity, dirtyParts, {});
      } else {
        const data = this.#compare(entity, dirtyParts, { $id: entity.id });
        if (isNew) added.push(data);
        else if (Object.keys(data).length > 1) changed.push(data);
      }
    }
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
    for (const target of dirty.keys()) {
      const parts = this.#partsReferringTo.get(target);
      if (!parts || this.#isShown(target) === this.#sent.has(target)) continue;
      for (const { entity, registered } of parts) {
        const dirtyParts = dirty.get(entity) ?? new Set<DirtyPart>();
        dirtyParts.add(registered);
        dirty.set(entity, dirtyParts);
      }
    }
  }

  /** Adds to `data` those of the dirty parts that differ from what was sent. */
  #compare(entity: Entity, dirtyParts: Set<DirtyPart>, data: EntityData): EntityData {
    const parts = this.#partEncoder.partsOf(entity);
    const subclass = this.#partEncoder.encoder.typeTable.ofEntity(entity);
    let sent = this.#sent.get(entity);
    if (!sent) {
      sent = new Map();
      this.#sent.set(entity, sent);
      if (subclass) data.$class = subclass.name;
    }
    if (dirtyParts.has(ALL_PARTS))
      for (const registered of [...parts.keys(), ...sent.keys()]) dirtyParts.add(registered);
    // Nothing announces a subclass's own fields, so they go along with any change to the entity.
    if (subclass) dirtyParts.add(subclass);

    for (const registered of dirtyParts) {
      if (registered === ALL_PARTS) continue;
      const { json, references, targets } = this.#partEncoder.encode(entity, registered, parts);
      const before = sent.get(registered);
      const after: SentPart = {
        entity,
        registered,
        text: JSON.stringify(json),
        references,
        targets,
      };
      if (after.text !== (before?.text ?? 'null'))
        data[registered === subclass ? '$fields' : registered.name] = json;
      if (json === null && references.length === 0) sent.delete(registered);
      else sent.set(registered, after);
      this.#replace(before, after);
    }
    return data;
  }

  #forget(entity: Entity): void {
    for (const part of this.#sent.get(entity)!.values())
      this.#replace(part, { ...part, references: [], targets: [] });
    this.#sent.delete(entity);
  }

  /** Updates the references and the link order for a part that was encoded again. */
  #replace(before: SentPart | undefined, after: SentPart): void {
    const partsReferringTo = this.#partsReferringTo;
    for (const target of before?.references ?? []) {
      const parts = partsReferringTo.get(target);
      parts?.delete(before!);
      if (parts?.size === 0) partsReferringTo.delete(target);
    }
    for (const target of after.references) {
      const parts = partsReferringTo.get(target) ?? new Set<SentPart>();
      parts.add(after);
      partsReferringTo.set(target, parts);
    }
    if (after.registered.sort === 'relation')
      this.#order.relink(after.entity, after.registered, before?.targets ?? [], after.targets);
  }
}

function withoutEmpty(contents: Required<Omit<PatchContents, 'versions'>>): PatchContents {
  const filled = Object.entries(contents).filter(
    ([, value]) => (Array.isArray(value) ? value : Object.keys(value)).length > 0,
  );
  return Object.fromEntries(filled);
}
