import { isObject, isPlain, reject } from '../../support/errors/fail';
import type { Fields } from '../../support/values/fields';
import type { Change } from '../changes/change';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { archetypeOf, valueAt } from '../storage/entity-data';
import { editsSince, fieldsBefore } from './compare-fields';
import {
  announce,
  guardEdits,
  hasComponentValue,
  mergePatch,
  requireSlot,
  restoreFields,
  setFields,
} from './fields';

export type Updater = (current: object) => unknown;

/** Throws if an updater returned a promise. */
export function expectNotAsync(returned: unknown): void {
  if (isObject(returned) && 'then' in returned)
    reject('set a component', returned, 'an updater that is not async');
}

/** Turns what an updater returns, and what it writes by itself, into one write. */
export function runUpdater(entity: Entity, type: ComponentType, updater: Updater): void {
  const slot = requireSlot(entity, type, 'set');
  const kind = archetypeOf(entity).kinds[slot];
  const value = valueAt(entity, slot, type) as Fields;
  const target = kind.targetOn(entity, type);
  const before = fieldsBefore(value);
  let returned: unknown;
  try {
    returned = updater(value);
    if (returned !== value) expectNotAsync(returned);
  } catch (error) {
    restoreFields(value, editsSince(before, value));
    throw error;
  }
  // Anything else is the by-product of an expression such as `body.position.copy(target)`.
  const patch =
    isObject(returned) &&
    returned !== value &&
    (isPlain(returned) || returned.constructor === value.constructor)
      ? returned
      : undefined;
  const edits = editsSince(before, value);
  const { store } = archetypeOf(entity);
  const isReshaped = edits.some(({ key }) => !(key in value));
  if (isReshaped && !store.isDisposed && hasComponentValue(entity, kind, value, target)) {
    // No patch can say this, so it stays in place.
    try {
      if (patch) mergePatch(entity, kind, value, patch as Fields);
    } catch (error) {
      restoreFields(value, edits);
      throw error;
    }
    const change: Change = { op: 'change', entity, kind, value, edits: editsSince(before, value) };
    guardEdits(store, [change]);
    return announce(entity, kind, value, change.edits, target);
  }
  const written: Fields = {};
  for (const { key } of edits) written[key] = value[key];
  restoreFields(value, edits);
  setFields(entity, type, patch ? { ...written, ...patch } : written);
}
