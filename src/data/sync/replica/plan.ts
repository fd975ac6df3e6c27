import type { Entity, World } from '../../../index';
import type { Fields } from '../../../internal';
import { Decoder, readVersions } from '../../persist/saving/codec';
import type { Catalogue, Entry, Place } from '../../persist/saving/codec';
import { entityFor, readParts, type ReadLink } from '../../persist/saving/entity-reader';
import { RESOURCES } from '../../persist/saving/format';
import { isFields } from '../../persist/saving/mould';
import { resolve } from '../../persist/saving/reviver';
import type { Envelope } from './envelope';
import type { Member, Roster, SourceId } from './roster';

/** What a patch says of one entity. */
export interface Update extends Member {
  readonly owned: Set<Entry>;
  readonly data: Fields;
  /** Where `data` is in the patch. */
  readonly path: readonly (string | number)[];
  /** Whether `data` leaves nothing out. */
  readonly isWhole: boolean;
  /** `undefined` removes a component. */
  readonly components: Map<Entry, object | undefined>;
  readonly links: Map<Entry, readonly ReadLink[]>;
}

/** Sources that are to stand in a row. */
export interface Placement {
  readonly entry: Entry;
  readonly target: Entity;
  readonly sources: readonly Entity[];
  readonly before: Entity | undefined;
}

/** A patch, checked and decoded. Making one writes nothing to the world or the roster. */
export class Plan {
  readonly updates: Update[] = [];
  readonly leaving = new Set<Entity>();
  /** The entities that are not in the world yet. */
  readonly entering = new Set<Entity>();
  readonly placements: Placement[] = [];
  /** What the roster is to hold afterwards. */
  readonly edits = new Map<SourceId, Member | undefined>();
  readonly decoder: Decoder;
  /** Whether it builds on an entity that local code has taken out of the world. */
  isAdrift = false;
  readonly #place: Place;

  constructor(
    patch: Envelope,
    readonly world: World,
    readonly roster: Roster,
    catalogue: Catalogue,
    place: Place,
  ) {
    const { versions = {}, resources = {} } = patch;
    const isFull = patch.sequence === 0;
    this.#place = place;
    this.decoder = new Decoder(catalogue, (id) => this.#entityOf(id), place);
    this.#goTo(['versions']);
    this.decoder.versions = readVersions(catalogue, versions, place);

    this.#each(patch, 'removed', (id) => this.#remove(this.#readId(id, true)));
    this.#each(patch, 'added', (data) => this.#add(this.#readFields(data), isFull));
    this.#each(patch, 'changed', (json) => {
      const data = this.#readFields(json);
      const id = this.#readId(data.$id, true);
      this.#enlist(id, this.#entityOf(id)!, data, false);
    });
    this.#goTo(['resources']);
    this.#enlist(RESOURCES, world.resources, this.#readFields(resources), isFull);
    if (isFull) for (const id of roster.members.keys()) if (!this.edits.has(id)) this.#remove(id);

    for (const update of this.updates) this.#readParts(update);
    this.#each(patch, 'order', (row) => this.#readRow(this.#readFields(row)));
  }

  /** Whether an entity is one of the source's, before the patch or after it. */
  readonly isShared = (entity: Entity): boolean =>
    this.entering.has(entity) || this.roster.has(entity);

  #entityOf(id: SourceId): Entity | undefined {
    if (this.edits.has(id)) return this.edits.get(id)?.entity;
    const entity = this.roster.members.get(id)?.entity;
    if (entity && entity.world !== this.world) this.isAdrift = true;
    return entity;
  }

  #remove(id: SourceId): void {
    const { entity } = this.roster.members.get(id)!;
    if (entity.world === this.world) this.leaving.add(entity);
    this.edits.set(id, undefined);
  }

  #add(data: Fields, isFull: boolean): void {
    const id = this.#readId(data.$id, isFull ? undefined : false);
    let entity = this.roster.members.get(id)?.entity;
    if (entity && !this.#canKeep(entity, data)) {
      this.#remove(id);
      entity = undefined;
    }
    entity ??= entityFor({ $class: data.$class, $exact: true }, this.decoder);
    if (!entity.isAlive) this.entering.add(entity);
    this.#enlist(id, entity, data, true);
  }

  /** A source that has started again may use an id for an entity of another class. */
  #canKeep(entity: Entity, { $class }: Fields): boolean {
    return entity.world === this.world && this.decoder.catalogue.ofEntity(entity)?.name === $class;
  }

  #enlist(id: SourceId, entity: Entity, data: Fields, isWhole: boolean): void {
    if (!isWhole && '$class' in data) this.#place.expected('no "$class" here', data.$class);
    const owned = new Set(this.entering.has(entity) ? [] : this.roster.members.get(id)!.owned);
    const path = [...this.#place.path];
    this.updates.push({
      entity,
      owned,
      data,
      path,
      isWhole,
      components: new Map(),
      links: new Map(),
    });
    this.edits.set(id, { entity, owned });
  }

  #readParts({ entity, owned, data, path, isWhole, components, links }: Update): void {
    const remove = (_entity: Entity, entry: Entry): void => {
      if (entry.sort === 'relation') links.set(entry, []);
      else components.set(entry, undefined);
      owned.delete(entry);
    };
    if (isWhole) for (const entry of owned) remove(entity, entry);
    this.#goTo(path);
    readParts(entity, data, this.decoder, {
      remove,
      component(_entity, entry, value) {
        components.set(entry, value);
        owned.add(entry);
      },
      links(_entity, entry, list) {
        links.set(entry, list);
        owned.add(entry);
      },
    });
  }

  #readRow({ relation, target, sources, before }: Fields): void {
    const place: Place = this.#place;
    const { decoder } = this;
    if (typeof relation === 'string' && decoder.catalogue.isRetired(relation)) return;
    const entry = typeof relation === 'string' ? decoder.catalogue.find(relation) : undefined;
    if (entry?.sort !== 'relation') place.expected('the name of a relation', relation);
    if (!Array.isArray(sources)) place.expected('an array as "sources"', sources);
    this.placements.push({
      entry,
      target: resolve(target, decoder),
      sources: Array.from(sources, (id) => resolve(id, decoder)),
      before: before === null ? undefined : resolve(before, decoder),
    });
  }

  /** `isKnown` says whether the replica must have the id, or must not. */
  #readId(id: unknown, isKnown: boolean | undefined): number {
    const place: Place = this.#place;
    if (typeof id !== 'number' || !Number.isSafeInteger(id)) place.expected("an entity's id", id);
    if (this.edits.has(id)) place.fail('INVALID_DATA', `entity ${id} is listed twice`, 'Keep one');
    if (isKnown === !this.roster.members.has(id)) {
      const cause = isKnown ? `the replica has no entity ${id}` : `entity ${id} was added before`;
      place.fail('INVALID_DATA', cause, 'Pass patches on unedited');
    }
    return id;
  }

  #readFields(json: unknown): Fields {
    return isFields(json) ? json : this.#place.expected('an object', json);
  }

  #each(patch: Envelope, key: string, read: (item: unknown) => void): void {
    const { [key]: items = [] } = patch;
    this.#goTo([key]);
    if (!Array.isArray(items)) return this.#place.expected('an array', items);
    for (let at = 0; at < items.length; at++) {
      this.#place.path[1] = at;
      read(items[at]);
    }
  }

  #goTo(path: readonly (string | number)[]): void {
    this.#place.path.splice(0, Infinity, ...path);
  }
}
