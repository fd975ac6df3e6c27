import type { Entity, World } from '../../../index';
import type { Fields } from '../../../internal';
import {
  createEntityFor,
  Decoder,
  hasRetiredClass,
  isFields,
  readParts,
  readVersions,
  resolveEntity,
  RESOURCES_ID,
  type DataCursor,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import {
  isSameMember,
  moveCursor,
  toReplicatedEntity,
  UpdateFiller,
  type EntityUpdate,
} from './entity-update';
import type { Envelope } from './envelope';
import type { ReplicatedEntity, ReplicatedEntities, SourceId } from './replicated-entities';

const NO_TYPES: ReadonlySet<RegisteredType> = /* @__PURE__ */ new Set();

/** Sources of one target that are to be consecutive, before the source `before` or last. */
export interface DecodedSourceRun {
  readonly registered: RegisteredType;
  readonly target: Entity;
  readonly sources: readonly Entity[];
  readonly before: Entity | undefined;
}

/** A patch, checked and decoded. Decoding changes neither the world nor `replicated`. */
export class DecodedPatch {
  readonly updates: EntityUpdate[] = [];
  readonly leaving = new Set<Entity>();
  /** The entities that are not in the world yet. */
  readonly entering = new Set<Entity>();
  readonly sourceRuns: DecodedSourceRun[] = [];
  /** The update for each id that the patch names, or `undefined` for a removal. */
  readonly #updatesById = new Map<SourceId, EntityUpdate | undefined>();
  readonly decoder: Decoder;
  /** Whether the patch builds on an entity that local code has taken out of the world. */
  needsFullState = false;
  readonly #cursor: DataCursor;

  constructor(
    patch: Envelope,
    readonly world: World,
    readonly replicated: ReplicatedEntities,
    typeTable: TypeTable,
    cursor: DataCursor,
  ) {
    const { versions = {}, resources = {} } = patch;
    const isFull = patch.sequence === 0;
    this.#cursor = cursor;
    this.decoder = new Decoder(typeTable, (id) => this.#entityOf(id), cursor);
    this.#goTo(['versions']);
    this.decoder.versions = readVersions(typeTable, versions, cursor);

    this.#each(patch, 'removed', (id) => this.#remove(this.#readKnownId(id)));
    this.#each(patch, 'added', (data) => this.#add(this.#readFields(data), { isFull }));
    this.#each(patch, 'changed', (json) => {
      const data = this.#readFields(json);
      const id = this.#readKnownId(data.$id);
      this.#addUpdate(id, this.#entityOf(id)!, data, { isWhole: false });
    });
    this.#goTo(['resources']);
    this.#addUpdate(RESOURCES_ID, world.resources, this.#readFields(resources), {
      isWhole: isFull,
    });
    if (isFull)
      for (const id of replicated.members.keys()) if (!this.#updatesById.has(id)) this.#remove(id);

    for (const update of this.updates) this.#readParts(update);
    this.#each(patch, 'order', (run) => this.#readSourceRun(this.#readFields(run)));
  }

  /** What to write to `replicated` once the patch is applied. It holds only what differs, and none of the patch's data. */
  get edits(): Map<SourceId, ReplicatedEntity | undefined> {
    const edits = new Map<SourceId, ReplicatedEntity | undefined>();
    for (const [id, update] of this.#updatesById) {
      if (!update) edits.set(id, undefined);
      else if (!isSameMember(update, this.replicated.members.get(id)))
        edits.set(id, toReplicatedEntity(update));
    }
    return edits;
  }

  /** Whether an entity is one of the source's, before the patch or after it. */
  readonly isShared = (entity: Entity): boolean =>
    this.entering.has(entity) || this.replicated.has(entity);

  #entityOf(id: SourceId): Entity | undefined {
    if (this.#updatesById.has(id)) return this.#updatesById.get(id)?.entity;
    const entity = this.replicated.members.get(id)?.entity;
    if (entity && entity.world !== this.world) this.needsFullState = true;
    return entity;
  }

  #remove(id: SourceId): void {
    const { entity } = this.replicated.members.get(id)!;
    if (entity.world === this.world) this.leaving.add(entity);
    this.#updatesById.set(id, undefined);
  }

  #add(data: Fields, { isFull }: { isFull: boolean }): void {
    const id = this.#readId(data.$id);
    if (!isFull && this.replicated.members.has(id)) this.#refuseId(`entity ${id} was added before`);
    let entity = this.replicated.members.get(id)?.entity;
    if (entity && !this.#canKeep(entity, data)) {
      this.#remove(id);
      entity = undefined;
    }
    entity ??= createEntityFor({ $class: data.$class, $exact: true }, this.decoder);
    if (!entity.isAlive) this.entering.add(entity);
    this.#addUpdate(id, entity, data, { isWhole: true });
  }

  /** A source that has started again may use an id for an entity of another class. */
  #canKeep(entity: Entity, data: Fields): boolean {
    if (entity.world !== this.world) return false;
    const { typeTable } = this.decoder;
    const subclass = typeTable.ofEntity(entity);
    if (!subclass) return data.$class === undefined || hasRetiredClass(data, typeTable);
    return typeof data.$class === 'string' && typeTable.find(data.$class) === subclass;
  }

  #addUpdate(id: SourceId, entity: Entity, data: Fields, { isWhole }: { isWhole: boolean }): void {
    if (!isWhole && '$class' in data) this.#cursor.expected('no "$class" here', data.$class);
    const previous = this.entering.has(entity) ? undefined : this.replicated.members.get(id);
    const update: EntityUpdate = {
      entity,
      owned: previous?.owned ?? NO_TYPES,
      hasRetiredClass: isWhole
        ? hasRetiredClass(data, this.decoder.typeTable)
        : previous?.hasRetiredClass,
      extraFields: previous?.extraFields,
      data,
      path: this.#cursor.path.slice(),
      isWhole,
      components: new Map(),
      links: undefined,
    };
    this.updates.push(update);
    this.#updatesById.set(id, update);
  }

  #readParts(update: EntityUpdate): void {
    const filler = new UpdateFiller(update);
    if (update.isWhole)
      for (const registered of update.owned) filler.remove(update.entity, registered);
    this.#goTo(update.path);
    readParts(update.entity, update.data, this.decoder, filler);
  }

  #readSourceRun({ relation, target, sources, before }: Fields): void {
    const cursor: DataCursor = this.#cursor;
    const { decoder } = this;
    if (typeof relation === 'string' && decoder.typeTable.isRetired(relation)) return;
    const registered = typeof relation === 'string' ? decoder.typeTable.find(relation) : undefined;
    if (registered?.sort !== 'relation') cursor.expected('the name of a relation', relation);
    if (!Array.isArray(sources)) cursor.expected('an array as "sources"', sources);
    this.sourceRuns.push({
      registered,
      target: resolveEntity(target, decoder),
      sources: Array.from(sources, (id) => resolveEntity(id, decoder)),
      before: before === null ? undefined : resolveEntity(before, decoder),
    });
  }

  #readId(id: unknown): number {
    const cursor: DataCursor = this.#cursor;
    if (typeof id !== 'number' || !Number.isSafeInteger(id)) cursor.expected("an entity's id", id);
    if (this.#updatesById.has(id))
      cursor.fail('INVALID_DATA', `entity ${id} is listed twice`, 'Keep one');
    return id;
  }

  #readKnownId(json: unknown): number {
    const id = this.#readId(json);
    if (!this.replicated.members.has(id)) this.#refuseId(`the replica has no entity ${id}`);
    return id;
  }

  #refuseId(cause: string): never {
    return this.#cursor.fail('INVALID_DATA', cause, 'Pass patches on unedited');
  }

  #readFields(json: unknown): Fields {
    return isFields(json) ? json : this.#cursor.expected('an object', json);
  }

  #each(patch: Envelope, key: string, read: (item: unknown) => void): void {
    const { [key]: items = [] } = patch;
    this.#goTo([key]);
    if (!Array.isArray(items)) return this.#cursor.expected('an array', items);
    for (let at = 0; at < items.length; at++) {
      this.#cursor.path[1] = at;
      read(items[at]);
    }
  }

  #goTo(path: readonly (string | number)[]): void {
    moveCursor(this.#cursor, path);
  }
}
