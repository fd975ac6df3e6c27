import type { AnyRelation, ComponentType, Entity, World } from '../../../index';
import {
  checkOptions,
  isEntity,
  isObject,
  reject,
  WorldInternals,
  type Fields,
} from '../../../internal';
import {
  addDecoded,
  createBlankEntity,
  createEntityFor,
  DataCursor,
  Decoder,
  Encoder,
  EntityWriter,
  isDeletedMark,
  isFields,
  nearestName,
  readOwnFields,
  readParts,
  RESOURCES_ID,
  toComponentInput,
  typeTableOf,
  warnOfUnknownField,
  writeDirectly,
  type DecodedLink,
  type EntityData,
  type RegisteredType,
  type Registry,
} from '../../codec';
import type { FromDataOptions, SaveInput } from './types';
import { hasFields, withPresentFields } from './merge-data';
import { readInput } from './read-input';

/** The entities that an entity's present fields refer to. They get temporary ids, since some are in no world. */
type TemporaryIds = Map<string, Entity>;

/** Copies an entity's registered components and links to plain JSON. Other entities appear as their `id`. */
export function toData(entity: Entity, registry: Registry): EntityData {
  const operation = `copy entity ${idOfArgument('copy an entity', entity)}`;
  const idOf = (other: Entity): number | string | undefined => {
    if (other === other.world?.resources) return RESOURCES_ID;
    return other.isAlive ? other.id : undefined;
  };
  const encoder = new Encoder(typeTableOf(operation, registry), idOf, new DataCursor(operation));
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
  const [data, decoder] = parseEntityData(operation, registry, input, options.world);
  const entity = createEntityFor(data, decoder);
  readParts(entity, data, decoder, writeDirectly);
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
  const temporaryIds: TemporaryIds = new Map();
  const [data, decoder] = parseEntityData(operation, registry, input, world, temporaryIds);
  const { typeTable, cursor } = decoder;
  const { whole, keysToSet } = fillInPresentFields(entity, data, decoder, temporaryIds);
  const writes: (() => unknown)[] = [];
  readParts(entity, whole, decoder, {
    component(_, registered, value) {
      const keys = keysToSet.get(registered);
      writes.push(() =>
        keys
          ? entity.set(registered.type as ComponentType<Fields>, pick(value, keys))
          : addDecoded(entity, registered, value),
      );
    },
    links: (_, registered, links) => writes.push(() => relink(entity, registered, links)),
    remove: (_, registered) => writes.push(() => entity.removeComponent(registered.type)),
  });
  const subclass = typeTable.ofEntity(entity);
  if (data.$class !== undefined && typeTable.ofEntity(createEntityFor(data, decoder)) !== subclass)
    cursor.fail('INVALID_DATA', 'the data is for another class of entity', 'Use fromData');
  // A transaction cannot revert a subclass's own fields, so they are tried on a spare entity first.
  const hasOwnFields = subclass && data.$fields !== undefined;
  const spare = hasOwnFields ? createBlankEntity(typeTable, subclass.name, cursor) : entity;
  readOwnFields(entity, data, decoder, spare);
  const work = (): void => {
    for (const write of writes) write();
    readOwnFields(entity, data, decoder);
  };
  if (world) new WorldInternals(world, operation).transact(work);
  else work();
}

/** Parses the data of one entity, and makes the decoder for that data. */
function parseEntityData(
  operation: string,
  registry: Registry,
  input: SaveInput,
  world?: World,
  temporaryIds?: TemporaryIds,
): [Fields, Decoder] {
  const cursor: DataCursor = new DataCursor(operation);
  const entityOf = (id: number | string): Entity | undefined => {
    if (typeof id === 'number') return world?.getEntity(id);
    return id === RESOURCES_ID ? world?.resources : temporaryIds?.get(id);
  };
  const decoder = new Decoder(typeTableOf(operation, registry), entityOf, cursor);
  const data = readInput(input, cursor);
  if (!isFields(data)) cursor.expected('an object', data);
  return [data, decoder];
}

/**
 * Fills in the fields that the entity has now, so that a schema judges the whole result. `keysToSet`
 * has the given fields of each component that can be changed with `set`.
 */
function fillInPresentFields(
  entity: Entity,
  data: Fields,
  { typeTable, cursor }: Decoder,
  temporaryIds: TemporaryIds,
): { whole: Fields; keysToSet: Map<RegisteredType, string[]> } {
  const whole = { ...data };
  const keysToSet = new Map<RegisteredType, string[]>();
  const temporaryIdOf = (other: Entity): string => {
    const id = `$held${other.id}`;
    temporaryIds.set(id, other);
    return id;
  };
  const encoder = new Encoder(typeTable, temporaryIdOf, cursor, { warnsOfLoss: false });
  for (const [key, given] of Object.entries(data)) {
    const registered = typeTable.find(key);
    if (
      !registered ||
      registered.sort === 'relation' ||
      registered.sort === 'entity' ||
      !hasFields(given)
    )
      continue;
    const value = entity.getComponent<object>(registered.type);
    // `getComponent` also finds an instance of a subclass, which is stored under its own name.
    if (!value || (registered.sort === 'class' && value.constructor !== registered.type)) continue;
    cursor.path.push(key);
    const present = encoder.encode(registered, value);
    cursor.path.pop();
    if (!hasFields(present)) continue;
    whole[key] = {
      ...present,
      ...(withPresentFields(present, given, registered.inferredForData) as Fields),
    };
    if (!registered.options.schema)
      checkSpelling(present, given, new DataCursor(cursor.operation, [key]));
    // `set` cannot delete a field, so the component is replaced.
    const deletes = (field: string): boolean =>
      isDeletedMark(given[field]) && !isDeletedMark(present[field]);
    if (Object.keys(given).some(deletes)) continue;
    const keys = Object.keys(given)
      .filter((field) => !isDeletedMark(given[field]))
      .map((field) => field.replace(/^\$/, ''));
    if (!registered.options.decode)
      keysToSet.set(
        registered,
        keys.filter((field) => !registered.omit?.has(field)),
      );
  }
  return { whole, keysToSet };
}

/** Warns of a new field whose name is nearly that of a present field which is not given. */
function checkSpelling(present: Fields, given: Fields, cursor: DataCursor): void {
  const others = Object.keys(present).filter((key) => !Object.hasOwn(given, key));
  for (const key of Object.keys(given)) {
    const meant = Object.hasOwn(present, key) ? undefined : nearestName(key, others);
    if (meant === undefined) continue;
    cursor.path.push(key);
    warnOfUnknownField(key, meant, cursor);
    cursor.path.pop();
  }
}

function pick(value: object, keys: readonly string[]): Fields {
  return Object.fromEntries(
    keys.filter((key) => key in value).map((key) => [key, (value as Fields)[key]]),
  );
}

/** Links that stay are not removed and made again, so that they keep their order. */
function relink(entity: Entity, registered: RegisteredType, links: readonly DecodedLink[]): void {
  const kept = new Set(links.map(({ target }) => target));
  for (const target of entity.targets(registered.type as AnyRelation)) {
    if (!kept.has(target))
      entity.removeComponent(toComponentInput(registered, {}, target) as ComponentType);
  }
  for (const { value, target } of links) addDecoded(entity, registered, value, target);
}

function idOfArgument(operation: string, entity: Entity): number {
  return isObject(entity) && isEntity(entity) ? entity.id : reject(operation, entity, 'an Entity');
}
