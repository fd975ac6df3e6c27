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
  readonly #internals: WorldInternals;
  readonly #typeTable: TypeTable;
  /** The entities that were in a save, if only as the target of a link or a field. */
  readonly #savedEntities = new WeakSet<Entity>();
  /** The resource types that the world or a save has had. A type that the world lacks is stored as `null`,
   * which distinguishes a removed resource from one that is newer than the save. */
  readonly #knownResourceTypes = new Set<RegisteredType>();

  /** `name` is the name of the save. */
  constructor(world: World, internals: WorldInternals, typeTable: TypeTable, name: string) {
    this.#world = world;
    this.#internals = internals;
    this.#typeTable = typeTable;
    this.#rememberResourceTypes();
    this.#keyInitialEntities(name);
  }

  /** Whether the world has nothing to store. */
  get isEmpty(): boolean {
    const internals = this.#internals;
    return internals.readBase(
      () => ![this.#world.resources, ...internals.entities].some((entity) => this.covers(entity)),
    );
  }

  /** Whether an entity is of a registered class, or has a registered component or link. */
  covers(entity: Entity): boolean {
    return (
      !!this.#typeTable.ofEntity(entity) ||
      partsOf(entity).some(({ kind }) => this.coversKind(kind))
    );
  }

  /** `Disabled` is in every registry, so having it is not enough for an entity to be stored. */
  coversKind(kind: Kind): boolean {
    const registered = this.#typeTable.ofKind(kind);
    return !!registered && registered.type !== Disabled;
  }

  /** The text of the covered entities, those that they refer to, and the registered resources. */
  save(): string {
    return this.#internals.readBase(() => this.#saveAsShown());
  }

  #saveAsShown(): string {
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
      this.#savedEntities.add(entity);
      return key;
    };
    for (const entity of this.#internals.entities) if (this.covers(entity)) idOf(entity);
    const writeResources = (writer: EntityWriter) => this.#writeResources(writer);
    return writeDocument(this.#typeTable, { entities, ids, idOf, writeResources });
  }

  /**
   * Makes the covered part equal to a save, as one remote batch, or throws and changes nothing.
   * `beforeDelivery` runs before subscribers are called, and is told whether the save lacks a resource.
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
    const world = this.#world;
    const internals = this.#internals;
    const typeTable = this.#typeTable;
    const cursor = new DataCursor('load');
    const document = readDocument(json, typeTable, world.resources, cursor, MAX_SIZE);
    const records = (Array.isArray(json) ? json : (json as Fields).entities) as Fields[];
    const matches = this.#matchByKey(document.entities, records);
    const sources = new Set(document.links.map(({ source }) => source));
    // Earlier releases stored an empty record for each entity that the registry did not cover.
    const entities = document.entities.filter(
      (entity, index) =>
        records[index].$id !== undefined || sources.has(entity) || this.covers(entity),
    );
    const kept = new Set(matches.values());
    const obsolete = internals.entities.filter(
      (entity) => !kept.has(entity) && (this.#savedEntities.has(entity) || this.covers(entity)),
    );
    const reconciler = new Reconciler({ world, internals, typeTable, cursor, matches });
    const work = (): void => {
      if (mode === 'replace') reconciler.removeRegisteredParts(kept);
      reconciler.apply({ ...document, entities }, obsolete);
      for (const entity of entities) this.#savedEntities.add(matches.get(entity) ?? entity);
      for (const registered of document.resources?.keys() ?? [])
        this.#knownResourceTypes.add(registered);
      beforeDelivery?.(this.#hasResourcesMissingFrom(document));
    };
    internals.asRemote(() => internals.transact(work, 'load'));
  }

  /** Gives the entities of a save their keys, and maps each to the world's entity with its key. */
  #matchByKey(entities: readonly Entity[], records: readonly Fields[]): Map<Entity, Entity> {
    const byKey = new Map(this.#internals.entities.map((entity) => [keyOf(entity), entity]));
    const matches = new Map<Entity, Entity>();
    entities.forEach((entity, index) => {
      const key = records[index].$id;
      if (!isKey(key)) return;
      setKey(entity, key);
      const worldEntity = byKey.get(key);
      if (worldEntity && this.#typeTable.ofEntity(worldEntity) === this.#typeTable.ofEntity(entity))
        matches.set(entity, worldEntity);
    });
    return matches;
  }

  /**
   * Keys the entities that exist at the start by their data. A program that spawns the same ones
   * on its next visit has them restored in cursor, and so they keep their unregistered components.
   */
  #keyInitialEntities(name: string): void {
    const { resources } = this.#world;
    const entities = new Set(this.#internals.entities.filter((entity) => this.covers(entity)));
    const idOf = (entity: Entity): number => {
      if (entity.world === this.#world && entity !== resources) entities.add(entity);
      return 0;
    };
    const writer = new EntityWriter(new Encoder(this.#typeTable, idOf, new DataCursor('save')));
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
      this.#savedEntities.add(entity);
    }
  }

  #writeResources(writer: EntityWriter): EntityData {
    this.#rememberResourceTypes();
    const data = writer.write(this.#world.resources);
    for (const { name } of this.#knownResourceTypes)
      if (!Object.hasOwn(data, name)) data[name] = null;
    return data;
  }

  #rememberResourceTypes(): void {
    for (const registered of this.#presentResourceTypes()) this.#knownResourceTypes.add(registered);
  }

  #hasResourcesMissingFrom({ resources, links }: DecodedDocument): boolean {
    const isLinked = (registered: RegisteredType): boolean =>
      links.some((link) => link.registered === registered && link.source === this.#world.resources);
    return this.#presentResourceTypes().some(
      (registered) => !resources?.has(registered) && !isLinked(registered),
    );
  }

  #presentResourceTypes(): RegisteredType[] {
    return partsOf(this.#world.resources).flatMap(({ kind }) => this.#typeTable.ofKind(kind) ?? []);
  }
}
