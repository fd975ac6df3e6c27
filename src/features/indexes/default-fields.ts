import { readField } from '../../core/changes/edit';
import type { Kind, Part } from '../../core/component/kind';
import { definedKind } from '../../core/component/type-keys';
import { builtInSortOf } from '../../support/values/built-ins';
import { deepCopy } from '../../support/values/deep-copy';
import type { Fields } from '../../support/values/fields';
import { sameValue } from '../../support/values/same-value';
import { buildComponent, type ClearedFields } from './records';

/**
 * Finds the fields that a record lacks, and in which a component differs from a new one built from
 * that record. A field in which two new components differ, such as a callback or a serial number, has
 * no default and stays.
 */
export function fieldsToClear<Data extends object>(
  { kind, value }: Part,
  record: Data,
  create?: (record: Data) => object,
): ClearedFields | undefined {
  const current = value as Fields;
  const lacking = fieldNamesOf(kind, current).filter(
    (field) => !hasField(record, field) && !(kind.symbol && field === 'name'),
  );
  if (lacking.length === 0) return undefined;
  const fresh = buildValue(kind, record, create);
  if (!fresh || Object.getPrototypeOf(fresh) !== Object.getPrototypeOf(current)) return undefined;
  const differing = lacking.filter((field) => !sameValue(current[field], fresh[field]));
  if (differing.length === 0) return undefined;

  const second = buildValue(kind, record, create)!;
  const freshFields = fieldNamesOf(kind, fresh);
  const deleted: string[] = [];
  const defaults: Fields = {};
  for (const field of differing) {
    if (!freshFields.includes(field)) deleted.push(field);
    else if (sameValue(fresh[field], second[field])) defaults[field] = deepCopy(fresh[field]);
  }
  return { deleted, defaults };
}

/** The values that `fieldsToClear` would clear: what a component knows beyond a record and the defaults. */
export function fieldsBeyond<Data extends object>(
  part: Part,
  record: Data,
  create?: (record: Data) => object,
): Fields {
  const { deleted = [], defaults = {} } = fieldsToClear(part, record, create) ?? {};
  const fields = [...deleted, ...Object.keys(defaults)];
  return Object.fromEntries(fields.map((field) => [field, (part.value as Fields)[field]]));
}

/** Those of `fields` that a record lacks, and which clearing would leave as they are, with their values. */
export function fieldsClearedAlready<Data extends object>(
  fields: readonly string[],
  { kind, value }: Part,
  { record, create }: { record: Data; create?: (record: Data) => object },
): Fields | undefined {
  const current = value as Fields;
  const lacking = fields.filter((field) => !hasField(record, field));
  const fresh = lacking.length > 0 && buildValue(kind, record, create);
  if (!fresh) return undefined;
  const cleared = lacking.filter((field) => sameValue(current[field], fresh[field]));
  return Object.fromEntries(cleared.map((field) => [field, readField(current, field)]));
}

function fieldNamesOf(kind: Kind, value: object): string[] {
  if (!kind.hasValue || builtInSortOf(value)) return [];
  return [...Object.keys(value), ...kind.accessorsOf(value)];
}

function hasField(record: object, field: string): boolean {
  return Object.hasOwn(record, field) && (record as Fields)[field] !== undefined;
}

/** The value of the component that a record would spawn with, unless its constructor needs arguments. */
function buildValue<Data extends object>(
  kind: Kind,
  record: Data,
  create?: (record: Data) => object,
): Fields | undefined {
  const { type } = kind;
  if (definedKind(type))
    return kind.toPublicValue(kind.create(buildComponent(type, record, create))) as Fields;
  const needsArguments = typeof type === 'function' && type.length > 0;
  if (needsArguments && !create && !(record instanceof type)) return undefined;
  return buildComponent(type, record, create) as Fields;
}
