import { Disabled, RxWorldError, type Entity, type World } from '../../../index';
import { partsOf, type Fields, type Kind, type WorldInternals } from '../../../internal';
import {
  DataCursor,
  Encoder,
  EntityWriter,
  RESOURCES_ID,
  type EntityData,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import { readDocument, type DecodedDocument } from '../saving/read-document';
import { MAX_SIZE, readInput } from '../saving/read-input';
import { writeDocument } from '../saving/save';
import { isKey, keyFromText, keyOf, randomKey, setKey } from './entity-keys';
import { Reconciler } from './reconciler';

/** The part of a world that a registry covers. Saves and restores that part, and leaves the rest. */
export class StoredPart {
  readonly #world: World;
  readonly #record: WorldInternals;
  readonly #catalogue: TypeTable;
  /** The entities that were in a save, if only as the target of a link or a field. */
  readonly #listed = new WeakSet<Entity>();
  /** Those that the world lacks are stored as `null`. That tells a removed resource from a new one. */
  readonly #knownResources = new Set<RegisteredType>();

  /** `name` is the name of the save. */
  constructor(world: World, record: WorldInternals, catalogue: TypeTable, name: string) {
    this.#world = world;
    this.#record = record;
    this.#catalogue = catalogue;
    this.#noteResources();
    this.#keyInitialEntities(name);
  }

  /** Whether the world has nothing to store. */
  get isEmpty(): boolean {
    return ![this.#world.resources, ...this.#record.entities].some((each) => this.covers(each));
  }

  /** Whether an entity is of a registered class, or has a registered component or link. */
  covers(entity: Entity): boolean {
    return (
      !!this.#catalogue.ofEntity(entity) ||
      partsOf(entity).some(({ kind }) => this.coversKind(kind))
    );
  }

  /** `Disabled` is in every registry, so it makes no entity a part of any. */
  coversKind(kind: Kind): boolean {
    const entry = this.#catalogue.ofKind(kind);
    return !!entry && entry.type !== Disabled;
  }

  /** The text of the covered entities, those that they refer to, and the registered resources. */
  save(): string {
    const world = this.#world;
    const entities: Entity[] = [];
    const ids = new Map<Entity, string>();
    const usedKeys = new Set<string>();
    const idOf = (entity: Entity): string | undefined => {
      if (entity === world.resources) return RESOURCES_ID;
      if (entity.world !== world) return undefined;
      if (ids.has(entity)) return ids.get(entity);
      // An undo can bring back an entity whose key a restored entity has taken.
      const known = keyOf(entity);
      const key = known === undefined || usedKeys.has(known) ? randomKey() : known;
      setKey(entity, key);
      usedKeys.add(key);
      ids.set(entity, key);
      entities.push(entity);
      this.#listed.add(entity);
      return key;
    };
    for (const entity of this.#record.entities) if (this.covers(entity)) idOf(entity);
    const writeResources = (writer: EntityWriter) => this.#writeResources(writer);
    return writeDocument(this.#catalogue, { entities, ids, idOf, writeResources });
  }

  /**
   * Makes the covered part equal to a save, as one remote batch, or throws and changes nothing.
   * `beforeDelivery` runs before subscribers hear of it, and is told if a resource is not in the save.
   */
  restore(text: string, beforeDelivery?: (hasNewResources: boolean) => void): void {
    const json = readInput(text, new DataCursor('load'));
    try {
      this.#apply(json, 'update', beforeDelivery);
    } catch (error) {
      if (!(error instanceof RxWorldError) || this.isEmpty) throw error;
      // A unique index refuses the first half of an exchange of values between two entities.
      this.#apply(json, 'replace', beforeDelivery);
    }
  }

  #apply(
    json: unknown,
    mode: 'update' | 'replace',
    beforeDelivery?: (hasNewResources: boolean) => void,
  ): void {
    const [world, record, catalogue] = [this.#world, this.#record, this.#catalogue];
    const place = new DataCursor('load');
    const contents = readDocument(json, catalogue, world.resources, place, MAX_SIZE);
    const records = (Array.isArray(json) ? json : (json as Fields).entities) as Fields[];
    const matches = this.#match(contents.entities, records);
    const sources = new Set(contents.links.map(({ source }) => source));
    // Earlier releases stored an empty record for each entity that the registry did not cover.
    const entities = contents.entities.filter(
      (entity, at) => records[at].$id !== undefined || sources.has(entity) || this.covers(entity),
    );
    const kept = new Set(matches.values());
    const obsolete = record.entities.filter(
      (entity) => !kept.has(entity) && (this.#listed.has(entity) || this.covers(entity)),
    );
    const reconciler = new Reconciler({ world, record, catalogue, place, matches });
    const work = (): void => {
      if (mode === 'replace') reconciler.removeRegisteredParts(kept);
      reconciler.apply({ ...contents, entities }, obsolete);
      for (const entity of entities) this.#listed.add(matches.get(entity) ?? entity);
      for (const entry of contents.resources?.keys() ?? []) this.#knownResources.add(entry);
      beforeDelivery?.(this.#hasResourcesBeyond(contents));
    };
    record.asRemote(() => record.transact(work, 'load'));
  }

  /** Gives the entities of a save their keys, and maps each to the world's entity with its key. */
  #match(entities: readonly Entity[], records: readonly Fields[]): Map<Entity, Entity> {
    const byKey = new Map(this.#record.entities.map((entity) => [keyOf(entity), entity]));
    const matches = new Map<Entity, Entity>();
    entities.forEach((entity, at) => {
      const key = records[at].$id;
      if (!isKey(key)) return;
      setKey(entity, key);
      const live = byKey.get(key);
      if (live && this.#catalogue.ofEntity(live) === this.#catalogue.ofEntity(entity))
        matches.set(entity, live);
    });
    return matches;
  }

  /**
   * Keys the entities that exist at the start by their data. A program that spawns the same ones
   * on its next visit has them restored in place, and so they keep their unregistered components.
   */
  #keyInitialEntities(name: string): void {
    const { resources } = this.#world;
    const entities = new Set(this.#record.entities.filter((entity) => this.covers(entity)));
    const idOf = (entity: Entity): number => {
      if (entity.world === this.#world && entity !== resources) entities.add(entity);
      return 0;
    };
    const writer = new EntityWriter(new Encoder(this.#catalogue, idOf, new DataCursor('save')));
    const describe = (entity: Entity): string => {
      try {
        return JSON.stringify(writer.write(entity));
      } catch {
        // The first save reports the value, unless a restore has replaced it by then.
        return randomKey();
      }
    };
    const counts = new Map<string, number>();
    describe(resources);
    for (const entity of entities) {
      const data = describe(entity);
      const count = (counts.get(data) ?? 0) + 1;
      counts.set(data, count);
      if (keyOf(entity) === undefined) setKey(entity, keyFromText(`${name} ${count} ${data}`));
      this.#listed.add(entity);
    }
  }

  #writeResources(writer: EntityWriter): EntityData {
    this.#noteResources();
    const data = writer.write(this.#world.resources);
    for (const { name } of this.#knownResources) if (!Object.hasOwn(data, name)) data[name] = null;
    return data;
  }

  #noteResources(): void {
    for (const entry of this.#resourceEntries()) this.#knownResources.add(entry);
  }

  #hasResourcesBeyond({ resources, links }: DecodedDocument): boolean {
    const isLinked = (entry: RegisteredType): boolean =>
      links.some((link) => link.registered === entry && link.source === this.#world.resources);
    return this.#resourceEntries().some((entry) => !resources?.has(entry) && !isLinked(entry));
  }

  #resourceEntries(): RegisteredType[] {
    return partsOf(this.#world.resources).flatMap(({ kind }) => this.#catalogue.ofKind(kind) ?? []);
  }
}
