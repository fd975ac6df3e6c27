import { Entity } from '../../index';
import type { Fields } from '../../internal';
import { addDecoded } from './add-decoded';
import { createBlankEntity } from './blank-entity';
import { truncate, type DataCursor } from './data-cursor';
import type { Decoder } from './decoder';
import type { RegisteredType } from './registered-type';
import type { TypeTable } from './registry';
import { resolveEntity } from './reviver';
import { isFields } from './value-sort';

/** One checked link, ready for `addDecoded`. */
export interface DecodedLink {
  readonly target: Entity;
  readonly value: object;
  readonly index: number | undefined;
}

/** What is done with each part that an entity's data names. */
export interface PartHandler {
  component(entity: Entity, registered: RegisteredType, value: object): void;
  /** Every link that the entity is to have of one relation. */
  links(entity: Entity, registered: RegisteredType, links: readonly DecodedLink[]): void;
  /** For a part that is given as `null`. */
  remove(entity: Entity, registered: RegisteredType): void;
}

/** Writes each part at once, which suits an entity that nobody can see yet. */
export const writeDirectly: PartHandler = {
  component: (entity, registered, value) => addDecoded(entity, registered, value),
  links(entity, registered, links) {
    entity.removeComponent(registered.type);
    for (const { value, target } of links) addDecoded(entity, registered, value, target);
  },
  remove: (entity, registered) => entity.removeComponent(registered.type),
};

const RESERVED_KEYS = ['$id', '$class', '$fields', '$exact', '$comment'];

/** Makes the entity that data is for: of its class, in no world, and not yet filled. */
export function createEntityFor(data: Fields, { typeTable, cursor }: Decoder): Entity {
  if (data.$class === undefined || hasRetiredClass(data, typeTable)) return new Entity();
  cursor.path.push('$class');
  const entity = createBlankEntity(typeTable, data.$class, cursor, {
    keepParts: data.$exact !== true,
  });
  cursor.path.pop();
  return entity;
}

/** Checks and decodes the components and links in an entity's data. */
export function readParts(
  entity: Entity,
  data: Fields,
  decoder: Decoder,
  handler: PartHandler,
): void {
  const { typeTable } = decoder;
  const cursor: DataCursor = decoder.cursor;
  for (const key in data) {
    const json = data[key];
    cursor.path.push(key);
    if (key[0] === '$') {
      if (!RESERVED_KEYS.includes(key))
        cursor.fail(
          'INVALID_DATA',
          'this key has no meaning here',
          `Use one of ${RESERVED_KEYS.join(', ')}`,
        );
      if (key === '$exact' && typeof json !== 'boolean') cursor.expected('a boolean', json);
    } else if (!typeTable.isRetired(key)) {
      const registered = typeTable.require(key, cursor);
      if (key !== registered.name) expectOnce(data, key, typeTable, cursor);
      if (registered.sort === 'entity')
        cursor.fail(
          'INVALID_DATA',
          `${registered.name} is a class of entity`,
          'Name it as "$class"',
        );
      if (json === null || (json === false && registered.sort === 'tag'))
        handler.remove(entity, registered);
      else if (registered.sort === 'relation')
        handler.links(entity, registered, readLinks(registered, json, decoder));
      else handler.component(entity, registered, decoder.decode(registered, json));
    }
    cursor.path.pop();
  }
}

/** Checks a subclass's own fields and writes them to `into`. They may refer to `entity`'s components. */
export function readOwnFields(entity: Entity, data: Fields, decoder: Decoder, into = entity): void {
  if (data.$fields === undefined || hasRetiredClass(data, decoder.typeTable)) return;
  const cursor: DataCursor = decoder.cursor;
  const registered = decoder.typeTable.ofEntity(entity);
  cursor.path.push('$fields');
  if (!registered)
    cursor.fail('INVALID_DATA', 'a plain entity has no fields', 'Name a subclass as "$class"');
  decoder.owner = entity;
  decoder.decode(registered, data.$fields, into);
  decoder.owner = undefined;
  cursor.path.pop();
}

/** Whether an entity's data names a retired class, and so stands for a plain entity. */
export function hasRetiredClass({ $class }: Fields, typeTable: TypeTable): boolean {
  return typeof $class === 'string' && typeTable.isRetired($class);
}

/** Throws if a type is also given in another letter case, or under another of its names. */
export function expectOnce(
  data: Fields,
  key: string,
  typeTable: TypeTable,
  cursor: DataCursor,
): void {
  const registered = typeTable.find(key);
  const duplicate = Object.keys(data).find(
    (other) => other !== key && typeTable.find(other) === registered,
  );
  if (duplicate !== undefined)
    cursor.fail(
      'INVALID_DATA',
      `this is also given as "${truncate(duplicate)}"`,
      'Keep one of them',
    );
}

function readLinks(registered: RegisteredType, json: unknown, decoder: Decoder): DecodedLink[] {
  if (!Array.isArray(json)) return [readLink(registered, json, decoder)];
  const { cursor } = decoder;
  if (json.length > 1 && registered.isExclusive)
    cursor.fail(
      'INVALID_DATA',
      `${registered.name} is exclusive, but has ${json.length} targets`,
      'Keep one',
    );
  const targets = json.length > 1 ? new Set<Entity>() : undefined;
  return Array.from(json as unknown[], (item, at) => {
    cursor.path.push(at);
    const link = readLink(registered, item, decoder);
    if (targets?.has(link.target))
      cursor.fail('INVALID_DATA', 'this target is listed twice', 'Keep one');
    targets?.add(link.target);
    cursor.path.pop();
    return link;
  });
}

function readLink(registered: RegisteredType, json: unknown, decoder: Decoder): DecodedLink {
  const cursor: DataCursor = decoder.cursor;
  // A link without data may be given as the bare id of its target.
  const link: Fields = isFields(json) ? json : { target: json };
  const { target: id, data = true, index, ...rest } = link;
  for (const key in rest) cursor.expected('only "target", "data" and "index"', key);
  if (index !== undefined && !(Number.isSafeInteger(index) && (index as number) >= 0))
    cursor.expected('a whole number as "index"', index);
  const target = resolveEntity(id, decoder);
  cursor.path.push('data');
  const value = decoder.decode(registered, data);
  cursor.path.pop();
  return { target, value, index: index as number | undefined };
}
