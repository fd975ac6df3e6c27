import { fail, isObject, nameOf, reject } from '../../support/errors/fail';
import { warn } from '../../support/errors/warn';
import type { Fields } from '../../support/values/fields';
import { toWritable } from '../../support/values/to-writable';
import { Edit } from '../changes/edit';
import { ABSENT } from '../changes/field-columns';
import { openLoops } from '../changes/open-loops';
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

  const target = kind.targetOn(entity, type);
  const fields = kind.normalizePatch(patch as Fields);
  store.beforeSet?.(entity, kind, target, fields);
  const edit = store.changes.beginEdit(entity, kind, value, target);
  mergePatch(edit, fields);
  edit.isVerified = kind.accessorsOf(value).length === 0;
  finishEdit(store, edit);
}

/** Checks, publishes and delivers an edit that `store.changes.beginEdit` gave, as a step of its own. */
export function finishEdit(store: Store, edit: Edit): void {
  const { kind } = edit;
  const { changes } = store;
  if (!edit.isEmpty && store.guards.of(kind).length > 0) checkEdits(store, [edit], 1);
  const wasHeard = !edit.isEmpty && changes.notifyOfEdit(edit);
  changes.endEdit(edit);
  if (!wasHeard) return;
  changes.publish();
  store.queue.afterWrite(kind);
}

/** Checks and publishes the first `count` edits, all of one entity, as one step. The caller holds the queue. */
export function announceEdits(store: Store, edits: readonly Edit[], count: number): void {
  let isGuarded = false;
  for (let i = 0; i < count; i++) isGuarded ||= store.guards.of(edits[i].kind).length > 0;
  if (isGuarded) checkEdits(store, edits, count);
  for (let i = 0; i < count; i++) {
    const edit = edits[i];
    if (edit.isEmpty) continue;
    store.changes.notifyOfEdit(edit);
    store.queue.afterWrite(edit.kind);
  }
  store.changes.publish();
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
  for (const guard of store.guards.of(kind)) guard.checkEdit?.(entity, kind, value);
  announceDirectWrite(entity, kind, value, kind.targetOn(entity, type));
}

/** Asks the guards about fields that were just written, and puts them all back if one refuses. */
function checkEdits({ guards }: Store, edits: readonly Edit[], count: number): void {
  const present = edits.filter((edit, i) => i < count && !edit.isEmpty && !edit.isAfterRemoval);
  try {
    for (const { entity, kind, value } of present) {
      for (const guard of guards.of(kind)) guard.checkEdit?.(entity, kind, value);
    }
  } catch (error) {
    for (const edit of present) edit.restore();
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

/** Publishes and delivers a write whose old values are not known, as a step of its own. */
export function announceDirectWrite(
  entity: Entity,
  kind: Kind,
  value: object,
  target: Entity | undefined,
): void {
  const { changes, queue } = archetypeOf(entity).store;
  if (openLoops.length === 0 && !changes.isObserved(entity, kind)) return;
  changes.record({ op: 'change', entity, kind, value, target });
  changes.publish();
  queue.afterWrite(kind);
}

/** Writes the fields that differ into an edit's component: all, or none if one is read-only or its setter throws. */
export function mergePatch(edit: Edit, patch: Fields): void {
  const { entity, kind, value } = edit;
  try {
    for (const key in patch) {
      const was = value[key];
      const given = patch[key];
      const now = typeof given === 'object' && given !== was ? toWritable(given, was) : given;
      // The first test settles nearly every case, and is much the faster.
      if (((was === now || was !== was) && Object.is(was, now)) || key === '__proto__') continue;
      if (kind.symbol !== undefined && key === 'name') rejectPatch(entity, kind, now);
      const wasAbsent = was === undefined && !(key in value);
      value[key] = now;
      edit.add(key, wasAbsent ? ABSENT : was);
    }
  } catch (error) {
    edit.restore();
    throw error;
  }
}

/** Like `mergePatch`, for a caller that has captured the component and finds the differences itself. */
export function applyPatch({ entity, kind, value, target }: Edit, patch: Fields): void {
  const edit = new Edit();
  edit.begin(entity, kind, value, target);
  mergePatch(edit, patch);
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
