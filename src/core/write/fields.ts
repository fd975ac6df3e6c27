import { fail, isObject, nameOf, reject } from '../../support/errors/fail';
import { warn } from '../../support/errors/warn';
import { refill } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import type { Change, FieldEdit } from '../changes/change';
import { expectType } from '../component/expect-type';
import type { Kind } from '../component/kind';
import { definedKind, targetOf } from '../component/type-keys';
import type { ComponentType, Patch } from '../component/types';
import type { Entity } from '../entity/entity';
import { archetypeOf, findSlot, valueAt } from '../storage/entity-data';
import type { Store } from '../storage/store';

/** The slot for a type that the entity must have. `verb` names the operation in the error. */
export function requireSlot(entity: Entity, type: ComponentType, verb: string): number {
  const slot = findSlot(entity, type);
  return slot < 0 ? failMissing(entity, type, verb) : slot;
}

/** Merges a patch into a component, and announces it if a field differs. */
export function setFields(entity: Entity, type: ComponentType, patch: Patch<object>): void {
  const slot = requireSlot(entity, type, 'set');
  const { kinds, store } = archetypeOf(entity);
  writeFields(store, entity, type, kinds[slot], valueAt(entity, slot, type) as Fields, patch);
}

/** The part of `setFields` that comes after finding the component. */
export function writeFields(
  store: Store,
  entity: Entity,
  type: ComponentType,
  kind: Kind,
  value: Fields,
  patch: Patch<object>,
): void {
  if (!isObject(patch) || !kind.hasValue) rejectPatch(entity, kind, patch);
  if (store.isDisposed) store.expectOpen(`set ${kind.name}`);

  const edits = mergePatch(entity, kind, value, kind.normalizePatch(patch as Fields));
  if (!edits) return;
  if (store.guards.length > 0) guardEdits(store, [{ op: 'change', entity, kind, value, edits }]);
  announce(entity, kind, value, edits, kind.targetOn(entity, type));
}

let directWrites = 0;

/** The number of calls of `changed` so far, in any world, whether or not anything heard them. */
export function directWriteCount(): number {
  return directWrites;
}

/** Announces a write that was made directly. */
export function announceChanged(entity: Entity, type: ComponentType): void {
  const slot = requireSlot(entity, type, 'announce a change of');
  directWrites++;
  const { kinds, store } = archetypeOf(entity);
  const kind = kinds[slot];
  const value = valueAt(entity, slot, type);
  if (store.isDisposed)
    warn('SUSPECT_ARGUMENT', `Nothing hears that ${kind.name} changed: its world is disposed.`);
  if (store.guards.length > 0) guardEdits(store, [{ op: 'change', entity, kind, value }]);
  announce(entity, kind, value, undefined, kind.targetOn(entity, type));
}

/** Asks the guards about fields that were just written, and puts them all back if one refuses. */
export function guardEdits({ guards }: Store, changes: readonly Change[]): void {
  try {
    for (const { entity, kind, value } of changes)
      for (const guard of guards) guard.checkEdit?.(entity, kind, value);
  } catch (error) {
    for (const { value, edits, items } of changes) {
      restoreFields(value as Fields, edits);
      if (items) refill(value, items);
    }
    throw error;
  }
}

/** Whether the entity still has this very value. */
export function hasComponentValue(
  entity: Entity,
  kind: Kind,
  value: object,
  target?: Entity,
): boolean {
  const pair = target && kind.typeFor(target);
  const slot = pair ? findSlot(entity, pair) : archetypeOf(entity).kinds.indexOf(kind);
  return slot >= 0 && valueAt(entity, slot, pair) === value;
}

/** Records and delivers a change that was made in place, as a step of its own. */
export function announce(
  entity: Entity,
  kind: Kind,
  value: object,
  edits?: readonly FieldEdit[],
  target?: Entity,
): void {
  const { changes, queue } = archetypeOf(entity).store;
  if (!changes.isObserved(entity, kind)) return;
  changes.notify({ op: 'change', entity, kind, value, edits, target });
  changes.publish();
  queue.afterWrite(kind);
}

/** Writes the fields that differ: all of them, or none if one is read-only or its setter throws. */
export function mergePatch(
  entity: Entity,
  kind: Kind,
  value: Fields,
  patch: Fields,
): FieldEdit[] | undefined {
  let edits: FieldEdit[] | undefined;
  try {
    for (const key in patch) {
      const was = value[key];
      const now = patch[key];
      // The first test settles nearly every case, and is much the faster.
      if (((was === now || was !== was) && Object.is(was, now)) || key === '__proto__') continue;
      if (kind.symbol !== undefined && key === 'name') rejectPatch(entity, kind, now);
      const edit = { key, was, wasAbsent: was === undefined && !(key in value) };
      value[key] = now;
      if (edits) edits.push(edit);
      else edits = [edit];
    }
  } catch (error) {
    restoreFields(value, edits);
    throw error;
  }
  return edits;
}

export function restoreFields(value: Fields, edits: readonly FieldEdit[] = []): void {
  for (const { key, was, wasAbsent } of edits) {
    if (wasAbsent) delete value[key];
    else value[key] = was;
  }
}

function rejectPatch(entity: Entity, kind: Kind, patch: unknown): never {
  reject(
    `set ${kind.name} on entity ${entity.id}`,
    patch,
    'an object of data fields, or an updater, for a component that has such fields',
  );
}

function failMissing(entity: Entity, type: ComponentType, verb: string): never {
  expectType(`${verb} a component on entity ${entity.id}`, type);
  const names = archetypeOf(entity).kinds.map((kind) => kind.name);
  const target = targetOf(type);
  const hasNamesake = archetypeOf(entity).kinds.some(
    (kind) =>
      !kind.matchesType(definedKind(type)?.type ?? type) &&
      [kind.slotKey, ...kind.bases].some((other) => nameOf(other as object) === nameOf(type)),
  );
  if (hasNamesake) {
    fail(
      'MISSING_COMPONENT',
      `${verb} ${nameOf(type)} on entity ${entity.id}`,
      `its ${nameOf(type)} is another type with the same name`,
      'Define the type once. If a hot reload ran its module again, make a new world or reload the page',
    );
  }
  const name = nameOf(type) + (target ? `(entity ${target.id})` : '');
  fail(
    'MISSING_COMPONENT',
    `${verb} ${name} on entity ${entity.id}`,
    names.length > 0 ? `it has only ${names.join(', ')}` : 'it has no components',
    `Add it first with entity.add(${name})`,
  );
}
