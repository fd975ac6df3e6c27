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
import { toWritable } from '../../support/values/to-writable';
import { Edit } from '../changes/edit';
import type { Kind } from '../component/kind';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { archetypeOf, valueAt } from '../storage/entity-data';
import { addValue } from './components';
import { applyPatch, finishEdit, hasComponentValue, requireSlot, setFields } from './fields';
import { expectNotAsync, type Updater } from './updater';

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
    warnOfIneffectivePatch(kind, value, input);
    return setFields(entity, type, input);
  }
  store.expectOpen(`set ${kind.name}`);

  const edit = new Edit();
  edit.begin(entity, kind, value, target);
  edit.captureAll();
  const oldContents = builtInSortOf(value) === 'Opaque' ? describeContents(value) : undefined;
  let replacement: object | undefined;
  try {
    const patch = isUpdater ? patchFrom(input as Updater, edit) : input;
    // An updater may have put frozen copies into the value itself.
    if (isUpdater) toWritable(value);
    if (patch) replacement = write(edit, toWritable(patch, value));
    archetypeOf(entity).store.expectOpen(`set ${kind.name}`);
  } catch (error) {
    edit.keepChangedFields();
    edit.restore();
    throw error;
  }

  edit.keepChangedFields();
  const hasNewContents = oldContents !== undefined && oldContents !== describeContents(value);
  if (!hasComponentValue(entity, kind, value, target)) {
    // The updater removed or replaced the component, so the write is for what is there now.
    const wasEdited = !edit.isEmpty || hasNewContents;
    const written = replacement ?? (wasEdited ? shallowCopy(value) : undefined);
    edit.restore();
    if (written) entity.set(type, written);
  } else if (replacement) {
    edit.restore();
    addValue(entity, kind, kind.fromPublicValue(replacement, target));
  } else if (edit.isEmpty && hasNewContents) {
    entity.changed(kind.typeFor(target));
  } else {
    finishEdit(archetypeOf(entity).store, edit);
  }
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
function write(edit: Edit, patch: object): object | undefined {
  const { kind, value } = edit;
  if (patch === value) return undefined;
  if (!isContentsFor(value, patch)) {
    warnOfIneffectivePatch(kind, value, patch);
    applyPatch(edit, patch as Fields);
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
    applyPatch(edit, Object.fromEntries(Object.entries(patch)));
  return undefined;
}

/** Runs an updater, and gives what it returned, unless that is the by-product of an edit. */
function patchFrom(updater: Updater, before: Edit): object | undefined {
  const { value } = before;
  const returned = Array.isArray(value) ? callIgnoringSplice(updater, value) : updater(value);
  if (!isObject(returned) || returned === value) return undefined;
  // An item is what `list.pop()` and `map.get(key).add(item)` return.
  const held = [
    ...Array.from({ length: before.count }, (_, position) => before.valueAt(position)),
    ...(Array.isArray(value) ? (value as unknown[]) : []),
    ...[before.items, itemsOf(value)].flatMap((items) => membersOf(value, items)),
  ];
  if (held.includes(returned)) return undefined;
  if (tagOf(value) !== 'Promise') expectNotAsync(returned);
  // A view of the same memory is what `bytes.subarray(2).fill(0)` returns.
  const isOwnView = ArrayBuffer.isView(returned) && returned.buffer === value.buffer;
  if (isOwnView && before.differsFrom(value)) return undefined;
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
function warnOfIneffectivePatch(kind: Kind, value: object, patch: unknown): void {
  if (!isObject(patch)) return;
  const isKnown = (key: string): boolean => key in value || (Array.isArray(value) && +key >= 0);
  const isSubclass = value.constructor.name !== tagOf(value);
  if (!builtInSortOf(patch) && (isSubclass || Object.keys(patch).every(isKnown))) return;
  warn(
    'SUSPECT_ARGUMENT',
    `Setting ${kind.name} to ${describe(patch)} does not change what it holds. Pass a new ${tagOf(value)}, or an updater that edits it.`,
  );
}
