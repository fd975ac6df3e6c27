import { isObject, isPlain, reject } from '../../support/errors/fail';
import type { Fields } from '../../support/values/fields';
import { toWritable } from '../../support/values/to-writable';
import type { Edit } from '../changes/edit';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { archetypeOf, valueAt } from '../storage/entity-data';
import { applyPatch, finishEdit, hasComponentValue, requireSlot, setFields } from './fields';

export type Updater = (current: object) => unknown;

/** Throws if an updater returned a promise. */
export function expectNotAsync(returned: unknown): void {
  if (isObject(returned) && 'then' in returned)
    reject('set a component', returned, 'an updater that is not async');
}

/** Turns what an updater returns, and what it writes by itself, into one write. */
export function runUpdater(entity: Entity, type: ComponentType, updater: Updater): void {
  const slot = requireSlot(entity, type, 'set');
  const { kinds, store: home } = archetypeOf(entity);
  const kind = kinds[slot];
  const value = valueAt(entity, slot, type) as Fields;
  const edit = home.changes.beginEdit(entity, kind, value, kind.targetOn(entity, type));
  edit.captureAll();
  let patch: Fields | undefined;
  let mustStayInPlace: boolean;
  try {
    patch = patchFrom(updater(value), value);
    // No patch can delete a field. The updater may also have moved the entity, or replaced the component.
    mustStayInPlace =
      hasDeletedField(edit) &&
      !archetypeOf(entity).store.isDisposed &&
      hasComponentValue(entity, kind, value, edit.target);
    if (mustStayInPlace) toWritable(value);
    if (mustStayInPlace && patch) applyPatch(edit, patch);
  } catch (error) {
    edit.keepChangedFields();
    edit.restore();
    throw error;
  }
  edit.keepChangedFields();
  if (mustStayInPlace) return finishEdit(archetypeOf(entity).store, edit);

  const written: Fields = {};
  for (let position = 0; position < edit.count; position++) {
    const key = edit.keyAt(position);
    written[key] = value[key];
  }
  edit.restore();
  home.changes.endEdit(edit);
  setFields(entity, type, patch ? { ...written, ...patch } : written);
}

/** Any other result is the by-product of an expression such as `body.position.copy(target)`. */
function patchFrom(returned: unknown, value: object): Fields | undefined {
  if (!isObject(returned) || returned === value) return undefined;
  expectNotAsync(returned);
  const isPatch = isPlain(returned) || returned.constructor === value.constructor;
  return isPatch ? (returned as Fields) : undefined;
}

function hasDeletedField(capture: Edit): boolean {
  for (let position = 0; position < capture.count; position++) {
    const isGone = !(capture.keyAt(position) in capture.value);
    if (isGone && capture.valueAt(position) !== undefined) return true;
  }
  return false;
}
