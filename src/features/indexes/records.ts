import { FactoryKind } from '../../core/component/definition';
import type { Part } from '../../core/component/kind';
import { definedKind } from '../../core/component/type-keys';
import type { ComponentDefinition, ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valueAt } from '../../core/storage/entity-data';
import { requireSlot } from '../../core/write/fields';
import { fail, isObject, isPlain, nameOf } from '../../support/errors/fail';
import { builtInSortOf } from '../../support/values/built-ins';
import { deepCopy } from '../../support/values/deep-copy';
import type { Fields } from '../../support/values/fields';
import { sameValue } from '../../support/values/same-value';
import type { IndexSource } from './live-index';

/** What becomes of the fields that a whole record lacks. */
export interface ClearedFields {
  readonly deleted: readonly string[];
  readonly defaults: Fields;
}

/** The key that a record's component will have. The key function may use its class's getters. */
export function keyOfRecord<Key>(
  { type, keyOf }: IndexSource<Key>,
  record: object,
): Key | undefined {
  const kind = definedKind(type);
  if (!isPlain(record)) return keyOf(record);
  if (isRecordType(type) && !hasOmittedField(record as Fields)) return keyOf(record);
  if (kind) return keyOf(kind.normalizePatch(fieldsOf(record)));
  if (typeof type !== 'function') return keyOf(record);
  return keyOf(Object.setPrototypeOf(fieldsOf(record), type.prototype as object) as object);
}

/** The entity's component that has this key. Several of its components can match a base class. */
export function partWithKey<Key>(
  { type, keyOf }: IndexSource<Key>,
  entity: Entity,
  key: Key,
): Part {
  const { kinds } = archetypeOf(entity);
  const slotWithKey = kinds.findIndex(
    (kind, slot) => kind.matchesType(type) && keyOf(valueAt(entity, slot)) === key,
  );
  const slot = slotWithKey < 0 ? requireSlot(entity, type, 'require') : slotWithKey;
  return { kind: kinds[slot], value: valueAt(entity, slot) };
}

/** The fields by which a record has another key than a component. */
export function changedKeyFields<Key>(
  source: IndexSource<Key>,
  { value }: Part,
  record: object,
): string[] {
  const current = value as Fields;
  const key = keyOfRecord(source, record);
  const givesOtherKey = (field: string): boolean =>
    keyOfRecord(source, { ...record, [field]: current[field] }) !== key;
  return Object.keys(record).filter(
    (field) => current[field] !== undefined && givesOtherKey(field),
  );
}

/** Sets the fields of a record that differ by value from a component's, and clears others, in one write. */
export function mergeRecord(
  entity: Entity,
  { kind, value }: Part,
  record: object,
  cleared?: ClearedFields,
): void {
  if (builtInSortOf(value) && builtInSortOf(record)) {
    if (!sameValue(value, record)) entity.set(kind.slotKey, deepCopy(record));
    return;
  }
  const patch = patchFor(value as Fields, record);
  const named = equalFieldsToName(entity, value as Fields, record);
  if (!cleared) {
    if (patch || named) entity.set(kind.slotKey, { ...named, ...patch });
    return;
  }
  if (named) entity.set(kind.slotKey, named);
  entity.set(kind.slotKey, (current: object) => {
    for (const field of cleared.deleted) delete (current as Fields)[field];
    return { ...cleared.defaults, ...patch };
  });
}

/**
 * Merges a record without a transaction, if that takes one `set` of plain fields that keeps the key.
 * Such a write is all or nothing by itself. Returns false, with nothing written, in any other case.
 */
export function tryMergeInOneWrite<Key>(
  { type, keyOf }: IndexSource<Key>,
  entity: Entity,
  key: Key,
  record: object,
): boolean {
  if (!isRecordType(type)) return false;
  const current = entity.require(type) as Fields;
  const patch = patchFor(current, record);
  const named = equalFieldsToName(entity, current, record);
  if (patch && keyOf({ ...current, ...patch }) !== key) return false;
  if (named) entity.set(type, { ...named, ...patch });
  else if (patch) entity.set(type, patch);
  return true;
}

/**
 * While changes are pending: the fields that have the record's values already. Setting them writes
 * nothing, but it says what they should be once a pending change has gone.
 */
function equalFieldsToName(entity: Entity, current: Fields, record: object): Fields | undefined {
  if (!archetypeOf(entity).store.beforeSet) return undefined;
  const equal: Fields = {};
  for (const [field, value] of Object.entries(record)) {
    // A getter may make a new object each time, which `set` would take for a new value.
    const isStable = !isObject(value) || Object.hasOwn(current, field);
    if (isStable && !isOmitted(field, value) && sameValue(current[field], value))
      equal[field] = current[field];
  }
  return equal;
}

/** A copy of the record's fields that differ by value from the current ones, if any do. */
function patchFor(current: Fields, record: object): Fields | undefined {
  let patch: Fields | undefined;
  for (const field of Object.keys(record)) {
    const value = (record as Fields)[field];
    if (isOmitted(field, value) || sameValue(current[field], value)) continue;
    patch ??= {};
    patch[field] = value;
  }
  return patch && !isFlat(patch) ? deepCopy(patch) : patch;
}

/** What to pass to `spawn` for a record. */
export function buildComponent<Data extends object>(
  type: ComponentType,
  record: Data,
  create?: (record: Data) => object,
): object {
  const kind = definedKind(type);
  const copy = (): Fields => deepCopy(fieldsOf(record));
  if (kind) {
    if (!create && kind.mayBeBuiltIn && builtInSortOf(record))
      return (type as ComponentDefinition<object>)(deepCopy(record));
    // Adding a record component makes a shallow copy, which is enough for a flat record.
    if (!create && isRecordType(type))
      return (type as ComponentDefinition<object>)(isFlat(record) ? record : copy());
    const value = create
      ? create(record)
      : Object.assign(kind.toPublicValue(kind.create(type as object)), copy());
    return kind.hasValue ? (type as ComponentDefinition<object>)(value) : (type as object);
  }
  if (create) return create(record);
  if (typeof type === 'symbol')
    return (record as Fields).name === type && !isPlain(record)
      ? record
      : { ...copy(), name: type };
  const Class = type as new () => object;
  if (Object.prototype.isPrototypeOf.call(Class.prototype, record)) return record;
  if (Class.length === 0) return Object.assign(new Class(), copy());
  return fail(
    'INVALID_ARGUMENT',
    `upsert ${nameOf(type)}`,
    'its constructor needs arguments',
    `Pass { create: (record) => new ${nameOf(type)}(…) }`,
  );
}

function isRecordType(type: ComponentType): boolean {
  const kind = definedKind(type);
  return kind instanceof FactoryKind && kind.make.sort === 'record';
}

/** A field that is `undefined` counts as left out, as it would after a trip through JSON. */
function isOmitted(field: string, value: unknown): boolean {
  return value === undefined || field === '__proto__';
}

function hasOmittedField(record: Fields): boolean {
  for (const field in record) if (isOmitted(field, record[field])) return true;
  return false;
}

/** Whether a record is a plain object with no field to leave out or to copy deeply. */
function isFlat(record: object): boolean {
  if (!isPlain(record)) return false;
  for (const field in record) {
    const value = (record as Fields)[field];
    if (isObject(value) || isOmitted(field, value)) return false;
  }
  return true;
}

function fieldsOf(record: object): Fields {
  const fields: Fields = {};
  for (const field of Object.keys(record)) {
    const value = (record as Fields)[field];
    if (!isOmitted(field, value)) fields[field] = value;
  }
  return fields;
}
