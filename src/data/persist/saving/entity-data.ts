import type { AnyRelation, ComponentType, Entity, World } from '../../../index';
import {
  checkOptions,
  isEntity,
  isObject,
  reject,
  WorldInternals,
  type Fields,
} from '../../../internal';
import { attach, blankEntity, inputOf } from './codec';
import { Decoder } from './decoder';
import { isDeletedMark } from './deleted-fields';
import { Encoder } from './encoder';
import { directly, entityFor, readOwnFields, readParts, type ReadLink } from './entity-reader';
import { EntityWriter } from './entity-writer';
import type { Entry } from './entry';
import { RESOURCES } from './format';
import { hasFields, withPresentFields } from './layers';
import { isFields } from './mould';
import { Place } from './place';
import { readInput } from './read-input';
import { catalogueOf } from './registry';
import { nearestName, warnOfUnknownField } from './spelling';
import type { EntityData, FromDataOptions, Registry, SaveInput } from './types';

/** The entities that the present fields hold, under ids of their own, since some are in no world. */
type Held = Map<string, Entity>;

/** Copies an entity's registered components and links to plain JSON. Other entities appear as their `id`. */
export function toData(entity: Entity, registry: Registry): EntityData {
  const operation = `copy entity ${idOfArgument('copy an entity', entity)}`;
  const idOf = (other: Entity): number | string | undefined =>
    other === other.world?.resources ? RESOURCES : other.isAlive ? other.id : undefined;
  const encoder = new Encoder(catalogueOf(operation, registry), idOf, new Place(operation));
  return new EntityWriter(encoder).write(entity);
}

/** Makes an entity, in no world, from what `toData` gave or from a hand-written prefab. */
export function fromData(
  registry: Registry,
  input: SaveInput,
  options: FromDataOptions = {},
): Entity {
  const operation = 'make an entity';
  checkOptions(operation, options, ['world']);
  const [data, decoder] = open(operation, registry, input, options.world);
  const entity = entityFor(data, decoder);
  readParts(entity, data, decoder, directly);
  readOwnFields(entity, data, decoder);
  return entity;
}

/**
 * Writes plain data to an entity, all or nothing. The fields given are `set` on components that it
 * has, other components are added, `null` removes one, and whatever is not named stays as it is.
 */
export function applyData(entity: Entity, registry: Registry, input: SaveInput): void {
  const operation = `apply data to entity ${idOfArgument('apply data', entity)}`;
  const { world } = entity;
  const held: Held = new Map();
  const [data, decoder] = open(operation, registry, input, world, held);
  const { catalogue, place } = decoder;
  const { whole, patches } = complete(entity, data, decoder, held);
  const writes: (() => unknown)[] = [];
  readParts(entity, whole, decoder, {
    component(_, entry, value) {
      const keys = patches.get(entry);
      writes.push(() =>
        keys
          ? entity.set(entry.type as ComponentType<Fields>, pick(value, keys))
          : attach(entity, entry, value),
      );
    },
    links: (_, entry, links) => writes.push(() => relink(entity, entry, links)),
    remove: (_, entry) => writes.push(() => entity.removeComponent(entry.type)),
  });
  const subclass = catalogue.ofEntity(entity);
  if (data.$class !== undefined && catalogue.ofEntity(entityFor(data, decoder)) !== subclass)
    place.fail('INVALID_DATA', 'the data is for another class of entity', 'Use fromData');
  // Own fields are not on the record, so they are tried on a stand-in first, and written last.
  const hasOwn = subclass && data.$fields !== undefined;
  readOwnFields(
    entity,
    data,
    decoder,
    hasOwn ? blankEntity(catalogue, subclass.name, place) : entity,
  );
  const work = (): void => {
    for (const write of writes) write();
    readOwnFields(entity, data, decoder);
  };
  if (world) new WorldInternals(world, operation).transact(work);
  else work();
}

function open(
  operation: string,
  registry: Registry,
  input: SaveInput,
  world?: World,
  held?: Held,
): [Fields, Decoder] {
  const place: Place = new Place(operation);
  const entityOf = (id: number | string): Entity | undefined =>
    typeof id === 'number'
      ? world?.getEntity(id)
      : id === RESOURCES
        ? world?.resources
        : held?.get(id);
  const decoder = new Decoder(catalogueOf(operation, registry), entityOf, place);
  const data = readInput(input, place);
  if (!isFields(data)) place.expected('an object', data);
  return [data, decoder];
}

/** Fills in the fields that the entity has now, so that a schema judges the whole result. */
function complete(
  entity: Entity,
  data: Fields,
  { catalogue, place }: Decoder,
  held: Held,
): { whole: Fields; patches: Map<Entry, string[]> } {
  const whole = { ...data };
  const patches = new Map<Entry, string[]>();
  const hold = (other: Entity): string => {
    const id = `$held${other.id}`;
    held.set(id, other);
    return id;
  };
  const encoder = new Encoder(catalogue, hold, place, { warnsOfLoss: false });
  for (const [key, given] of Object.entries(data)) {
    const entry = catalogue.find(key);
    if (!entry || entry.sort === 'relation' || entry.sort === 'entity' || !hasFields(given))
      continue;
    const value = entity.getComponent<object>(entry.type);
    // A subclass answers to the type too, but has a place of its own.
    if (!value || (entry.sort === 'class' && value.constructor !== entry.type)) continue;
    place.path.push(key);
    const present = encoder.encode(entry, value);
    place.path.pop();
    if (!hasFields(present)) continue;
    whole[key] = {
      ...present,
      ...(withPresentFields(present, given, entry.storedMould) as Fields),
    };
    if (!entry.options.schema) checkSpelling(present, given, new Place(place.operation, [key]));
    // `set` cannot delete a field, so the component is replaced.
    const deletes = (field: string): boolean =>
      isDeletedMark(given[field]) && !isDeletedMark(present[field]);
    if (Object.keys(given).some(deletes)) continue;
    const keys = Object.keys(given)
      .filter((field) => !isDeletedMark(given[field]))
      .map((field) => field.replace(/^\$/, ''));
    if (!entry.options.decode)
      patches.set(
        entry,
        keys.filter((field) => !entry.omit?.has(field)),
      );
  }
  return { whole, patches };
}

/** Warns of a new field whose name is nearly that of a present field which is not given. */
function checkSpelling(present: Fields, given: Fields, place: Place): void {
  const others = Object.keys(present).filter((key) => !Object.hasOwn(given, key));
  for (const key of Object.keys(given)) {
    const meant = Object.hasOwn(present, key) ? undefined : nearestName(key, others);
    if (meant === undefined) continue;
    place.path.push(key);
    warnOfUnknownField(key, meant, place);
    place.path.pop();
  }
}

function pick(value: object, keys: readonly string[]): Fields {
  return Object.fromEntries(
    keys.filter((key) => key in value).map((key) => [key, (value as Fields)[key]]),
  );
}

/** Links that stay are not removed and made again, so that they keep their places. */
function relink(entity: Entity, entry: Entry, links: readonly ReadLink[]): void {
  const kept = new Set(links.map(({ target }) => target));
  for (const target of entity.targets(entry.type as AnyRelation)) {
    if (!kept.has(target)) entity.removeComponent(inputOf(entry, {}, target) as ComponentType);
  }
  for (const { value, target } of links) attach(entity, entry, value, target);
}

function idOfArgument(operation: string, entity: Entity): number {
  return isObject(entity) && isEntity(entity) ? entity.id : reject(operation, entity, 'an Entity');
}
