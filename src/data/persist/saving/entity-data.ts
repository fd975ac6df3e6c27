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

/** The entities that the present fields hold, under ids of their own, since some are in no world. */
type Held = Map<string, Entity>;

/** Copies an entity's registered components and links to plain JSON. Other entities appear as their `id`. */
export function toData(entity: Entity, registry: Registry): EntityData {
  const operation = `copy entity ${idOfArgument('copy an entity', entity)}`;
  const idOf = (other: Entity): number | string | undefined =>
    other === other.world?.resources ? RESOURCES_ID : other.isAlive ? other.id : undefined;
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
  const [data, decoder] = open(operation, registry, input, options.world);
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
  const held: Held = new Map();
  const [data, decoder] = open(operation, registry, input, world, held);
  const { typeTable, cursor } = decoder;
  const { whole, patches } = complete(entity, data, decoder, held);
  const writes: (() => unknown)[] = [];
  readParts(entity, whole, decoder, {
    component(_, registered, value) {
      const keys = patches.get(registered);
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
  // Own fields are not on the record, so they are tried on a stand-in first, and written last.
  const hasOwn = subclass && data.$fields !== undefined;
  readOwnFields(
    entity,
    data,
    decoder,
    hasOwn ? createBlankEntity(typeTable, subclass.name, cursor) : entity,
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
  const cursor: DataCursor = new DataCursor(operation);
  const entityOf = (id: number | string): Entity | undefined =>
    typeof id === 'number'
      ? world?.getEntity(id)
      : id === RESOURCES_ID
        ? world?.resources
        : held?.get(id);
  const decoder = new Decoder(typeTableOf(operation, registry), entityOf, cursor);
  const data = readInput(input, cursor);
  if (!isFields(data)) cursor.expected('an object', data);
  return [data, decoder];
}

/** Fills in the fields that the entity has now, so that a schema judges the whole result. */
function complete(
  entity: Entity,
  data: Fields,
  { typeTable, cursor }: Decoder,
  held: Held,
): { whole: Fields; patches: Map<RegisteredType, string[]> } {
  const whole = { ...data };
  const patches = new Map<RegisteredType, string[]>();
  const hold = (other: Entity): string => {
    const id = `$held${other.id}`;
    held.set(id, other);
    return id;
  };
  const encoder = new Encoder(typeTable, hold, cursor, { warnsOfLoss: false });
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
    // A subclass answers to the type too, but has a place of its own.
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
      patches.set(
        registered,
        keys.filter((field) => !registered.omit?.has(field)),
      );
  }
  return { whole, patches };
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

/** Links that stay are not removed and made again, so that they keep their places. */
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
