import { Disabled, Entity, type World } from '../../../index';
import { holdScopedEntities, partsOf, type WorldInternals } from '../../../internal';
import {
  Decoder,
  Encoder,
  EntityWriter,
  readOwnFields,
  readParts,
  removeRegisteredParts,
  writeDirectly,
  type DataCursor,
  type EntityData,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import { restoreOrder } from '../saving/link-order';
import { addDocument } from '../saving/load';
import type { DecodedDocument, PendingLink } from '../saving/read-document';

interface Setup {
  readonly world: World;
  readonly internals: WorldInternals;
  readonly typeTable: TypeTable;
  readonly cursor: DataCursor;
  /** For an entity that was read from the save, the world's entity that it stands for. */
  readonly matches: ReadonlyMap<Entity, Entity>;
}

/**
 * Brings a world in line with what was read from a save, and writes only what differs. Values are
 * compared as JSON. Decoding that JSON again points their references at the world's own entities.
 */
export class Reconciler {
  readonly #setup: Setup;
  readonly #encoder: Encoder;
  readonly #decoder: Decoder;

  constructor(setup: Setup) {
    this.#setup = setup;
    const entitiesById = new Map<number | string, Entity>();
    const ids = new Map<Entity, number>();
    const idOf = (entity: Entity): number => {
      const worldEntity = this.#toWorldEntity(entity);
      const id = ids.get(worldEntity) ?? ids.size;
      ids.set(worldEntity, id);
      entitiesById.set(id, worldEntity);
      return id;
    };
    this.#encoder = new Encoder(setup.typeTable, idOf, setup.cursor);
    this.#decoder = new Decoder(setup.typeTable, (id) => entitiesById.get(id), setup.cursor);
  }

  /** `obsolete` are the world's entities that the save lacks. The caller holds a transaction. */
  apply(document: DecodedDocument, obsolete: readonly Entity[]): void {
    const { world, internals, cursor, matches } = this.#setup;
    const added = document.entities.filter((entity) => !matches.has(entity));
    const positions = new Map(added.map((entity, index) => [entity, index]));
    const links = document.links.map((link) => ({
      ...link,
      source: this.#toWorldEntity(link.source),
      target: this.#toWorldEntity(link.target),
      value: this.#withLiveReferences(link.registered, link.value),
      sourceIndex: positions.get(link.source) ?? added.length,
    }));
    const newLinks = this.#removeChangedLinks(links, document).sort(
      (a, b) => a.sourceIndex - b.sourceIndex,
    );
    const resources = this.#changedResources(document);
    this.#removeObsolete(obsolete);
    if (matches.size > 0) for (const entity of document.entities) this.#updateEntity(entity);
    // A change of the world's state must not remove the entities that the save still has.
    const kept = new Set(matches.values());
    const release = holdScopedEntities(world, (entity) => kept.has(entity));
    try {
      addDocument(world, internals, { entities: added, links: newLinks, resources }, cursor);
    } finally {
      release();
    }
    if (newLinks.length < links.length) restoreOrder(links);
  }

  /** Removes registered components and links, except `Disabled`, which also applies to the rest. */
  removeRegisteredParts(entities: Iterable<Entity>): void {
    const { typeTable } = this.#setup;
    const keep = new Set([typeTable.ofType(Disabled)!]);
    for (const entity of entities) removeRegisteredParts(typeTable, entity, keep);
  }

  /**
   * Destroys the entities that hold only registered data, with their components still on them for
   * subscribers to see. The other entities lose their registered components and links, and stay.
   */
  #removeObsolete(obsolete: readonly Entity[]): void {
    const { typeTable } = this.#setup;
    const toDestroy = new Set(obsolete.filter((entity) => this.#isWhollyRegistered(entity)));
    this.removeRegisteredParts(obsolete.filter((entity) => !toDestroy.has(entity)));
    // The target of a link that stays is kept, because destroying it could destroy the link's source.
    const linkTargets = [...toDestroy].filter(
      (entity) => !typeTable.ofEntity(entity) && this.#isLinkedFromOutside(entity, toDestroy),
    );
    this.removeRegisteredParts(linkTargets);
    for (const entity of linkTargets) toDestroy.delete(entity);
    for (const entity of toDestroy) if (entity.isAlive) entity.destroy();
  }

  #isWhollyRegistered(entity: Entity): boolean {
    const { typeTable } = this.#setup;
    if (typeTable.ofEntity(entity)) return true;
    const isPlainEntity = Object.getPrototypeOf(entity) === Entity.prototype;
    return isPlainEntity && partsOf(entity).every(({ kind }) => typeTable.ofKind(kind));
  }

  #isLinkedFromOutside(target: Entity, entities: ReadonlySet<Entity>): boolean {
    const links = this.#setup.internals.linksTo(target);
    return links.some(({ sources }) => sources.some((source) => !entities.has(source)));
  }

  #toWorldEntity(entity: Entity): Entity {
    return this.#setup.matches.get(entity) ?? entity;
  }

  #withLiveReferences(registered: RegisteredType, value: object): object {
    if (this.#setup.matches.size === 0) return value;
    return this.#decoder.decode(registered, this.#encoder.encode(registered, value));
  }

  #toJson(registered: RegisteredType, value: object): string {
    return JSON.stringify(this.#encoder.encode(registered, value));
  }

  /** Writes the components and own fields of an entity of the save to the entity that stands for it. */
  #updateEntity(entity: Entity): void {
    const worldEntity = this.#toWorldEntity(entity);
    const writer = new EntityWriter(this.#encoder);
    const wanted = writer.write(entity);
    const present = worldEntity === entity ? {} : tryEncode(() => writer.write(worldEntity));
    const changes: EntityData = {};
    for (const { kind, target } of partsOf(worldEntity)) {
      const name = this.#setup.typeTable.ofKind(kind)?.name;
      if (name !== undefined && !target && !Object.hasOwn(wanted, name)) changes[name] = null;
    }
    for (const [name, json] of Object.entries(wanted))
      if (JSON.stringify(json) !== JSON.stringify(present?.[name])) changes[name] = json;
    if (Object.keys(changes).length === 0) return;
    readParts(worldEntity, changes, this.#decoder, writeDirectly);
    readOwnFields(worldEntity, wanted, this.#decoder);
  }

  #changedResources({ resources }: DecodedDocument): Map<RegisteredType, object | null> {
    const { world, typeTable } = this.#setup;
    const parts = partsOf(world.resources);
    const changed = new Map<RegisteredType, object | null>();
    for (const [registered, value] of resources ?? []) {
      const present = parts.find(({ kind }) => typeTable.ofKind(kind) === registered)?.value;
      const presentText = value && present && tryEncode(() => this.#toJson(registered, present));
      if (presentText && presentText === this.#toJson(registered, value)) continue;
      changed.set(registered, value && this.#withLiveReferences(registered, value));
    }
    return changed;
  }

  /** Removes an entity's links of each relation in which they differ, and returns the links to add. */
  #removeChangedLinks(
    links: readonly PendingLink[],
    { resources }: DecodedDocument,
  ): PendingLink[] {
    const { world, typeTable, matches } = this.#setup;
    const bySource = new Map<Entity, PendingLink[]>();
    for (const source of [world.resources, ...matches.values()]) bySource.set(source, []);
    for (const link of links) bySource.get(link.source)?.push(link);
    const unchanged = new Set<PendingLink>();
    for (const [source, sourceLinks] of bySource) {
      const parts = partsOf(source).filter(({ target }) => target);
      for (const kind of new Set(parts.map((part) => part.kind))) {
        const registered = typeTable.ofKind(kind);
        const wanted = sourceLinks.filter((link) => link.registered === registered);
        if (!registered) continue;
        if (source === world.resources && wanted.length === 0 && !resources?.has(registered))
          continue;
        const present = parts.filter((part) => part.kind === kind);
        const isPresent = ({ target, value }: PendingLink, index: number): boolean =>
          target === present[index].target &&
          this.#toJson(registered, value) ===
            tryEncode(() => this.#toJson(registered, present[index].value));
        if (wanted.length === present.length && wanted.every(isPresent))
          for (const link of wanted) unchanged.add(link);
        else source.removeComponent(registered.type);
      }
    }
    return links.filter((link) => !unchanged.has(link));
  }
}

/** Gives `undefined` for a value that cannot be saved, which then differs from any stored value. */
function tryEncode<T>(encode: () => T): T | undefined {
  try {
    return encode();
  } catch {
    return undefined;
  }
}
