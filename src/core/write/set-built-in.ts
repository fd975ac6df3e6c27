import { describe, isObject, isPlain } from '../../support/errors/fail';
import { warn } from '../../support/errors/warn';
import {
  builtInSortOf,
  describeContents,
  hasItems,
  itemsOf,
  refill,
  shallowCopy,
  tagOf,
  type Items,
} from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import type { Change, FieldEdit } from '../changes/change';
import type { Kind } from '../component/kind';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { archetypeOf, valueAt } from '../storage/entity-data';
import { editsSince, fieldsBefore } from './compare-fields';
import { addValue } from './components';
import {
  guardEdits,
  hasComponentValue,
  mergePatch,
  requireSlot,
  restoreFields,
  setFields,
} from './fields';
import { expectNotAsync, type Updater } from './updater';

/** What a built-in held before a write. */
interface Before {
  readonly fields: readonly FieldEdit[];
  readonly items: Items | undefined;
  /** For an opaque built-in: its contents as text. */
  readonly contents: string | undefined;
}

/**
 * `set` for a component that is itself a collection, a date or another built-in. The new contents
 * are written into the live value. A value that cannot take them is replaced.
 */
export function setBuiltIn(entity: Entity, type: ComponentType, input: object): void {
  const slot = requireSlot(entity, type, 'set');
  const { kinds, store } = archetypeOf(entity);
  const kind = kinds[slot];
  const value = valueAt(entity, slot, type) as Fields;
  const target = kind.targetOn(entity, type);
  const isUpdater = typeof input === 'function';
  if (!isUpdater && !isContentsFor(value, input) && !(isObject(input) && 'length' in input)) {
    warnOfStrayPatch(kind, value, input);
    return setFields(entity, type, input);
  }
  store.expectOpen(`set ${kind.name}`);

  const before = capture(value);
  let replacement: object | undefined;
  try {
    const patch = isUpdater ? patchFrom(input as Updater, value, before) : input;
    if (patch) replacement = write(entity, kind, value, patch);
    archetypeOf(entity).store.expectOpen(`set ${kind.name}`);
  } catch (error) {
    revert(value, before);
    throw error;
  }

  const change = changeSince(before, { op: 'change', entity, kind, value, target });
  if (!hasComponentValue(entity, kind, value, target)) {
    // The updater removed or replaced the component, so the write is for what is there now.
    const written = replacement ?? (change && shallowCopy(value));
    revert(value, before);
    if (written) entity.set(type, written);
  } else if (replacement) {
    revert(value, before);
    addValue(entity, kind, kind.fromPublicValue(replacement, target));
  } else if (change) {
    publish(change);
  }
}

function capture(value: Fields): Before {
  const contents = builtInSortOf(value) === 'Opaque' ? describeContents(value) : undefined;
  return { fields: fieldsBefore(value), items: itemsOf(value), contents };
}

function revert(value: Fields, { fields, items }: Before): void {
  restoreFields(value, editsSince(fields, value));
  if (items && !hasItems(value, items)) refill(value, items);
}

/** Completes `change` with what was overwritten; nothing if the value is as it was. */
function changeSince(before: Before, change: Change): Change | undefined {
  const { value } = change;
  const edits = editsSince(before.fields, value as Fields);
  const items = before.items && !hasItems(value, before.items) ? before.items : undefined;
  if (edits.length > 0 || items)
    return { ...change, edits: edits.length > 0 ? edits : undefined, items };
  const isSame = before.contents === undefined || before.contents === describeContents(value);
  return isSame ? undefined : change;
}

function publish(change: Change): void {
  const { entity, kind } = change;
  const { store } = archetypeOf(entity);
  guardEdits(store, [change]);
  if (!store.changes.isObserved(entity, kind)) return;
  store.changes.notify(change);
  store.changes.publish();
  store.queue.afterWrite(kind);
}

/** Whether a patch is all that the value should hold, and not some of its fields. */
function isContentsFor(value: object, patch: unknown): boolean {
  const [sort, given] = [builtInSortOf(value), builtInSortOf(patch)];
  if (sort === 'Opaque') return given === sort && tagOf(value) === tagOf(patch as object);
  if (sort === 'Date') return given === sort;
  if (sort === 'Map') return given === sort || (Array.isArray(patch) && patch.every(Array.isArray));
  return given === 'Array' || given === 'TypedArray' || given === 'Set';
}

/** Writes a patch in place, or returns the value that must take the place of this one. */
function write(entity: Entity, kind: Kind, value: Fields, patch: object): object | undefined {
  if (patch === value) return undefined;
  if (!isContentsFor(value, patch)) {
    warnOfStrayPatch(kind, value, patch);
    mergePatch(entity, kind, value, patch as Fields);
    return undefined;
  }
  const sort = builtInSortOf(value);
  if (sort === 'Opaque') {
    const contents = describeContents(patch);
    return contents !== undefined && contents === describeContents(value) ? undefined : patch;
  }
  if (sort === 'TypedArray' || (sort === 'Array' && Object.isFrozen(value))) {
    const next = (value.constructor as ArrayConstructor).from(patch as Iterable<unknown>);
    if (sort === 'Array') return hasItems(value, next) ? undefined : Object.freeze(next);
    if (next.length !== value.length) return next;
  }
  refill(value, patch as Items);
  if (sort !== 'TypedArray' && patch.constructor === value.constructor)
    mergePatch(entity, kind, value, Object.fromEntries(Object.entries(patch)));
  return undefined;
}

/** Runs an updater, and gives what it returned, unless that is the by-product of an edit. */
function patchFrom(updater: Updater, value: Fields, before: Before): object | undefined {
  const returned = Array.isArray(value) ? callIgnoringSplice(updater, value) : updater(value);
  if (!isObject(returned) || returned === value) return undefined;
  // An item is what `list.pop()` and `map.get(key).add(item)` return.
  const held = [
    ...before.fields.map(({ was }) => was),
    ...(Array.isArray(value) ? (value as unknown[]) : []),
    ...[before.items, itemsOf(value)].flatMap((items) => membersOf(value, items)),
  ];
  if (held.includes(returned)) return undefined;
  if (tagOf(value) !== 'Promise') expectNotAsync(returned);
  // A view of the same memory is what `bytes.subarray(2).fill(0)` returns.
  const isOwnView = ArrayBuffer.isView(returned) && returned.buffer === value.buffer;
  if (isOwnView && editsSince(before.fields, value).length > 0) return undefined;
  return isPlain(returned) || isContentsFor(value, returned) ? returned : undefined;
}

function membersOf(value: object, items: Items | undefined): unknown[] {
  if (!Array.isArray(items)) return [];
  return builtInSortOf(value) === 'Map' ? (items as unknown[]).flat() : items;
}

/**
 * `splice` returns the removed items, which look just like a new list: when it removes nothing,
 * like an empty one. So the list has a `splice` that notes its results while the updater runs.
 */
function callIgnoringSplice(updater: Updater, list: unknown[]): unknown {
  if (!Object.isExtensible(list) || Object.hasOwn(list, 'splice')) return updater(list);
  const removals: unknown[] = [];
  const splice = list.splice.bind(list);
  const notingSplice = (...args: Parameters<typeof splice>): unknown[] => {
    const removed = splice(...args);
    removals.push(removed);
    return removed;
  };
  Object.defineProperty(list, 'splice', { value: notingSplice, configurable: true });
  try {
    const returned = updater(list);
    return removals.includes(returned) ? undefined : returned;
  } finally {
    Reflect.deleteProperty(list, 'splice');
  }
}

/** Warns of a patch that was meant as contents, but can only add properties. */
function warnOfStrayPatch(kind: Kind, value: object, patch: unknown): void {
  if (!isObject(patch)) return;
  const isKnown = (key: string): boolean => key in value || (Array.isArray(value) && +key >= 0);
  const isSubclass = value.constructor.name !== tagOf(value);
  if (!builtInSortOf(patch) && (isSubclass || Object.keys(patch).every(isKnown))) return;
  warn(
    'SUSPECT_ARGUMENT',
    `Setting ${kind.name} to ${describe(patch)} does not change what it holds. Pass a new ${tagOf(value)}, or an updater that edits it.`,
  );
}
