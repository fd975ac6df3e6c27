import { Disabled, Entity, type World } from '../../../index';
import { partsOf, type WorldInternals } from '../../../internal';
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
  readonly record: WorldInternals;
  readonly catalogue: TypeTable;
  readonly place: DataCursor;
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
    const referred = new Map<number | string, Entity>();
    const ids = new Map<Entity, number>();
    const idOf = (entity: Entity): number => {
      const live = this.#live(entity);
      const id = ids.get(live) ?? ids.size;
      ids.set(live, id);
      referred.set(id, live);
      return id;
    };
    this.#encoder = new Encoder(setup.catalogue, idOf, setup.place);
    this.#decoder = new Decoder(setup.catalogue, (id) => referred.get(id), setup.place);
  }

  /** `obsolete` are the world's entities that the save lacks. The caller holds a transaction. */
  apply(contents: DecodedDocument, obsolete: readonly Entity[]): void {
    const { world, record, place, matches } = this.#setup;
    const added = contents.entities.filter((entity) => !matches.has(entity));
    const positions = new Map(added.map((entity, at) => [entity, at]));
    const links = contents.links.map((link) => ({
      ...link,
      source: this.#live(link.source),
      target: this.#live(link.target),
      value: this.#withLiveReferences(link.registered, link.value),
      at: positions.get(link.source) ?? added.length,
    }));
    const newLinks = this.#removeChangedLinks(links, contents).sort((a, b) => a.at - b.at);
    const resources = this.#changedResources(contents);
    this.#removeObsolete(obsolete);
    if (matches.size > 0) for (const entity of contents.entities) this.#update(entity);
    addDocument(world, record, { entities: added, links: newLinks, resources }, place);
    if (newLinks.length < links.length) restoreOrder(links);
  }

  /** Leaves `Disabled`, which also applies to the parts that stay. */
  removeRegisteredParts(entities: Iterable<Entity>): void {
    const { catalogue } = this.#setup;
    const keep = new Set([catalogue.ofType(Disabled)!]);
    for (const entity of entities) removeRegisteredParts(catalogue, entity, keep);
  }

  /**
   * Destroys the entities that hold nothing but registered data, whole, so that subscribers see
   * their components as they leave. The others lose their registered parts and stay.
   */
  #removeObsolete(obsolete: readonly Entity[]): void {
    const { catalogue } = this.#setup;
    const owned = new Set(obsolete.filter((entity) => this.#isWhollyRegistered(entity)));
    this.removeRegisteredParts(obsolete.filter((entity) => !owned.has(entity)));
    // The target of a link that stays is spared, since its going could destroy the link's source.
    const spared = [...owned].filter(
      (entity) => !catalogue.ofEntity(entity) && this.#hasSourceBeyond(entity, owned),
    );
    this.removeRegisteredParts(spared);
    for (const entity of spared) owned.delete(entity);
    for (const entity of owned) if (entity.isAlive) entity.destroy();
  }

  #isWhollyRegistered(entity: Entity): boolean {
    const { catalogue } = this.#setup;
    if (catalogue.ofEntity(entity)) return true;
    const isPlainEntity = Object.getPrototypeOf(entity) === Entity.prototype;
    return isPlainEntity && partsOf(entity).every(({ kind }) => catalogue.ofKind(kind));
  }

  #hasSourceBeyond(target: Entity, entities: ReadonlySet<Entity>): boolean {
    const links = this.#setup.record.linksTo(target);
    return links.some(({ sources }) => sources.some((source) => !entities.has(source)));
  }

  #live(entity: Entity): Entity {
    return this.#setup.matches.get(entity) ?? entity;
  }

  #withLiveReferences(entry: RegisteredType, value: object): object {
    if (this.#setup.matches.size === 0) return value;
    return this.#decoder.decode(entry, this.#encoder.encode(entry, value));
  }

  #textOf(entry: RegisteredType, value: object): string {
    return JSON.stringify(this.#encoder.encode(entry, value));
  }

  /** Writes the components and own fields of an entity of the save to the entity that stands for it. */
  #update(entity: Entity): void {
    const live = this.#live(entity);
    const writer = new EntityWriter(this.#encoder);
    const wanted = writer.write(entity);
    const present = live === entity ? {} : unlessUnsavable(() => writer.write(live));
    const changes: EntityData = {};
    for (const { kind, target } of partsOf(live)) {
      const name = this.#setup.catalogue.ofKind(kind)?.name;
      if (name !== undefined && !target && !Object.hasOwn(wanted, name)) changes[name] = null;
    }
    for (const [name, json] of Object.entries(wanted))
      if (JSON.stringify(json) !== JSON.stringify(present?.[name])) changes[name] = json;
    if (Object.keys(changes).length === 0) return;
    readParts(live, changes, this.#decoder, writeDirectly);
    readOwnFields(live, wanted, this.#decoder);
  }

  #changedResources({ resources }: DecodedDocument): Map<RegisteredType, object | null> {
    const { world, catalogue } = this.#setup;
    const parts = partsOf(world.resources);
    const changed = new Map<RegisteredType, object | null>();
    for (const [entry, value] of resources ?? []) {
      const present = parts.find(({ kind }) => catalogue.ofKind(kind) === entry)?.value;
      const presentText = value && present && unlessUnsavable(() => this.#textOf(entry, present));
      if (presentText && presentText === this.#textOf(entry, value)) continue;
      changed.set(entry, value && this.#withLiveReferences(entry, value));
    }
    return changed;
  }

  /** Removes an entity's links of each relation in which they differ, and returns the links to add. */
  #removeChangedLinks(
    links: readonly PendingLink[],
    { resources }: DecodedDocument,
  ): PendingLink[] {
    const { world, catalogue, matches } = this.#setup;
    const bySource = new Map<Entity, PendingLink[]>();
    for (const source of [world.resources, ...matches.values()]) bySource.set(source, []);
    for (const link of links) bySource.get(link.source)?.push(link);
    const unchanged = new Set<PendingLink>();
    for (const [source, sourceLinks] of bySource) {
      const parts = partsOf(source).filter(({ target }) => target);
      for (const kind of new Set(parts.map((part) => part.kind))) {
        const entry = catalogue.ofKind(kind);
        const wanted = sourceLinks.filter((link) => link.registered === entry);
        if (!entry) continue;
        if (source === world.resources && wanted.length === 0 && !resources?.has(entry)) continue;
        const present = parts.filter((part) => part.kind === kind);
        const isPresent = ({ target, value }: PendingLink, at: number): boolean =>
          target === present[at].target &&
          this.#textOf(entry, value) ===
            unlessUnsavable(() => this.#textOf(entry, present[at].value));
        if (wanted.length === present.length && wanted.every(isPresent))
          for (const link of wanted) unchanged.add(link);
        else source.removeComponent(entry.type);
      }
    }
    return links.filter((link) => !unchanged.has(link));
  }
}

/** A value in the world that cannot be saved counts as different from the stored value. */
function unlessUnsavable<T>(encode: () => T): T | undefined {
  try {
    return encode();
  } catch {
    return undefined;
  }
}
