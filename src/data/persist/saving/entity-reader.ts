import { Entity } from '../../../index';
import type { Fields } from '../../../internal';
import { attach, blankEntity } from './codec';
import type { Decoder } from './decoder';
import type { Entry } from './entry';
import { isFields } from './mould';
import { brief, type Place } from './place';
import type { Catalogue } from './registry';
import { resolve } from './reviver';

/** One checked link, ready for `attach`. */
export interface ReadLink {
  readonly target: Entity;
  readonly value: object;
  readonly index: number | undefined;
}

/** What is done with each part that an entity's data names. */
export interface PartSink {
  component(entity: Entity, entry: Entry, value: object): void;
  /** Every link that the entity is to have of one relation. */
  links(entity: Entity, entry: Entry, links: readonly ReadLink[]): void;
  /** For a part that is given as `null`. */
  remove(entity: Entity, entry: Entry): void;
}

/** Writes each part at once, which suits an entity that nobody can see yet. */
export const directly: PartSink = {
  component: (entity, entry, value) => attach(entity, entry, value),
  links(entity, entry, links) {
    entity.removeComponent(entry.type);
    for (const { value, target } of links) attach(entity, entry, value, target);
  },
  remove: (entity, entry) => entity.removeComponent(entry.type),
};

const KEYS = ['$id', '$class', '$fields', '$exact', '$comment'];

/** Makes the entity that data is for: of its class, in no world, and not yet filled. */
export function entityFor(data: Fields, { catalogue, place }: Decoder): Entity {
  if (data.$class === undefined || hasRetiredClass(data, catalogue)) return new Entity();
  place.path.push('$class');
  const entity = blankEntity(catalogue, data.$class, place, data.$exact !== true);
  place.path.pop();
  return entity;
}

/** Checks and decodes the components and links in an entity's data. */
export function readParts(entity: Entity, data: Fields, decoder: Decoder, sink: PartSink): void {
  const { catalogue } = decoder;
  const place: Place = decoder.place;
  for (const key in data) {
    const json = data[key];
    place.path.push(key);
    if (key[0] === '$') {
      if (!KEYS.includes(key))
        place.fail('INVALID_DATA', 'this key has no meaning here', `Use one of ${KEYS.join(', ')}`);
      if (key === '$exact' && typeof json !== 'boolean') place.expected('a boolean', json);
    } else if (!catalogue.isRetired(key)) {
      const entry = catalogue.require(key, place);
      if (key !== entry.name) expectOnce(data, key, catalogue, place);
      if (entry.sort === 'entity')
        place.fail('INVALID_DATA', `${entry.name} is a class of entity`, 'Name it as "$class"');
      if (json === null || (json === false && entry.sort === 'tag')) sink.remove(entity, entry);
      else if (entry.sort === 'relation')
        sink.links(entity, entry, readLinks(entry, json, decoder));
      else sink.component(entity, entry, decoder.decode(entry, json));
    }
    place.path.pop();
  }
}

/** Checks a subclass's own fields and writes them to `into`. They may refer to `entity`'s components. */
export function readOwnFields(entity: Entity, data: Fields, decoder: Decoder, into = entity): void {
  if (data.$fields === undefined || hasRetiredClass(data, decoder.catalogue)) return;
  const place: Place = decoder.place;
  const entry = decoder.catalogue.ofEntity(entity);
  place.path.push('$fields');
  if (!entry)
    place.fail('INVALID_DATA', 'a plain entity has no fields', 'Name a subclass as "$class"');
  decoder.owner = entity;
  decoder.decode(entry, data.$fields, into);
  decoder.owner = undefined;
  place.path.pop();
}

function hasRetiredClass({ $class }: Fields, catalogue: Catalogue): boolean {
  return typeof $class === 'string' && catalogue.isRetired($class);
}

/** Throws if a type is also given in another letter case, or under another of its names. */
export function expectOnce(data: Fields, key: string, catalogue: Catalogue, place: Place): void {
  const entry = catalogue.find(key);
  const twin = Object.keys(data).find((other) => other !== key && catalogue.find(other) === entry);
  if (twin !== undefined)
    place.fail('INVALID_DATA', `this is also given as "${brief(twin)}"`, 'Keep one of them');
}

function readLinks(entry: Entry, json: unknown, decoder: Decoder): ReadLink[] {
  if (!Array.isArray(json)) return [readLink(entry, json, decoder)];
  const { place } = decoder;
  if (json.length > 1 && entry.isExclusive)
    place.fail(
      'INVALID_DATA',
      `${entry.name} is exclusive, but has ${json.length} targets`,
      'Keep one',
    );
  const targets = json.length > 1 ? new Set<Entity>() : undefined;
  return Array.from(json as unknown[], (item, at) => {
    place.path.push(at);
    const link = readLink(entry, item, decoder);
    if (targets?.has(link.target))
      place.fail('INVALID_DATA', 'this target is listed twice', 'Keep one');
    targets?.add(link.target);
    place.path.pop();
    return link;
  });
}

function readLink(entry: Entry, json: unknown, decoder: Decoder): ReadLink {
  const place: Place = decoder.place;
  const {
    target: id,
    data = true,
    index,
    ...rest
  } = isFields(json) ? json : ({ target: json } as Fields);
  for (const key in rest) place.expected('only "target", "data" and "index"', key);
  if (index !== undefined && !(Number.isSafeInteger(index) && (index as number) >= 0))
    place.expected('a whole number as "index"', index);
  const target = resolve(id, decoder);
  place.path.push('data');
  const value = decoder.decode(entry, data);
  place.path.pop();
  return { target, value, index: index as number | undefined };
}
