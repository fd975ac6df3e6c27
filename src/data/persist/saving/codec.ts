// What saving and sync share. None of it is public. Import it from this file.
//
//   const catalogue = catalogueOf('watch patches', registry);
//   catalogue.ofKind(part.kind)?.name      a part's stored name; undefined if it is not stored
//   catalogue.ofEntity(entity)?.name       a subclass's stored name
//   catalogue.require(name, place)         the entry for a name (`find` does not throw). An entry
//                                          has `name`, `type`, `sort` and `version`.
//
//   const place = new Place('apply a patch');   // push and pop keys on `place.path`; it is left
//                                               // where it was when an error was thrown
//   const json = new Encoder(catalogue, idOf, place).encode(entry, part.value);
//   const value = new Decoder(catalogue, entityOf, place).decode(entry, json);   // writes nothing
//   attach(entity, entry, value, target);       // `entity.add`, for a component or a link
//
// A tag, or a link without data, is encoded as `true`. A reference to an entity for which `idOf`
// gives nothing is decoded as a new entity in no world. A subclass's own fields are
// `encode(classEntry, entity)` and `decode(classEntry, json, entity)`, with an entity from `blankEntity`.
// `decoder.versions = readVersions(…)` turns on migrations; `writeVersions` makes what it reads.
import type { ComponentType, Entity } from '../../../index';
import { isEntity, partsOf, type Fields } from '../../../internal';
import { deletedFieldsOf } from './deleted-fields';
import type { Entry } from './entry';
import { isFields } from './mould';
import type { Place } from './place';
import type { Catalogue } from './registry';

export { Decoder } from './decoder';
export { Encoder, type IdOf } from './encoder';
export type { Entry } from './entry';
export { Place } from './place';
export { catalogueOf, type Catalogue } from './registry';
export type { EntityOf } from './reviver';
export type { Json, Registry } from './types';

type Callable = (first?: object, second?: object) => object;

/** What `entity.add` takes for a decoded value. Prefer `attach`, which keeps `undefined` and deleted fields. */
export function inputOf({ sort, valueSort, type }: Entry, value: object, target?: Entity): object {
  if (sort === 'relation')
    return (type as unknown as Callable)(target, valueSort === 'tag' ? undefined : value);
  return sort === 'class' || sort === 'symbol' || sort === 'tag'
    ? value
    : (type as unknown as Callable)(value);
}

/** Adds a decoded component, or a link to `target`. */
export function attach(entity: Entity, entry: Entry, value: object, target?: Entity): void {
  const input = inputOf(entry, value, target);
  entity.addComponent(input);
  if (entry.valueSort !== 'record') return;
  // Adding a record takes a field that is `undefined` to mean its default.
  const blankKeys = Object.keys(value).filter((key) => (value as Fields)[key] === undefined);
  if (blankKeys.length === 0) return;
  const type = (target ? input : entry.type) as ComponentType<Fields>;
  const record = entity.require(type);
  for (const key of blankKeys) {
    if (deletedFieldsOf(value).includes(key)) Reflect.deleteProperty(record, key);
    else record[key] = undefined;
  }
  // Indexes have seen the defaults.
  if (entity.isAlive) entity.changed(type);
}

/**
 * Makes an entity of a stored class, in no world. The registered components that its constructor
 * adds are taken off again, unless `keepParts` is set.
 */
export function blankEntity(
  catalogue: Catalogue,
  name: unknown,
  place: Place,
  keepParts = false,
): Entity {
  if (typeof name !== 'string') return place.expected('the name of a class', name);
  const entry = catalogue.require(name, place);
  if (entry.sort !== 'entity') place.expected('the name of a subclass of Entity', name);
  const entity = place.attempt('INVALID_DATA', `making a ${entry.name}`, () =>
    entry.blank(),
  ) as Entity;
  if (!(entity instanceof (entry.type as typeof Entity)) || !isEntity(entity) || entity.isAlive)
    place.fail(
      'INVALID_ARGUMENT',
      `create gave no new ${entry.name}`,
      'Return one that is in no world',
    );
  if (!keepParts) strip(catalogue, entity);
  return entity;
}

/** Removes an entity's registered components and links, but for those to `keep`. */
export function strip(catalogue: Catalogue, entity: Entity, keep?: ReadonlySet<Entry>): void {
  const parts = partsOf(entity);
  for (const { kind } of parts) {
    const entry = catalogue.ofKind(kind);
    if (entry && !keep?.has(entry)) entity.removeComponent(kind.slotKey);
  }
}

/** The versions of those types that are past their first. */
export function writeVersions(entries: Iterable<Entry>): Record<string, number> {
  const later = [...entries].filter(({ version }) => version > 1);
  return Object.fromEntries(later.map(({ name, version }) => [name, version]));
}

/** Reads what `writeVersions` wrote. Throws `NEWER_VERSION` for a type that is ahead of the registry. */
export function readVersions(
  catalogue: Catalogue,
  json: unknown,
  place: Place,
): Map<Entry, number> {
  if (!isFields(json)) return place.expected('an object', json);
  const versions = new Map<Entry, number>();
  for (const [name, version] of Object.entries(json)) {
    if (catalogue.isRetired(name)) continue;
    place.path.push(name);
    const entry = catalogue.require(name, place);
    versions.set(entry, expectVersion(version, entry.version, entry.name, place));
    place.path.pop();
  }
  return versions;
}

/** Throws unless `version` is a whole number from 1 to `latest`. */
export function expectVersion(
  version: unknown,
  latest: number,
  subject: string,
  place: Place,
): number {
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    return place.expected('a whole number from 1', version);
  if (version <= latest) return version;
  return place.fail(
    'NEWER_VERSION',
    `${subject} is at version ${version}, and this program reads up to ${latest}`,
    'Update the program',
  );
}
