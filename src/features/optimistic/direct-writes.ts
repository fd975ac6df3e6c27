// Direct writes to components in which pending changes may have set some fields.
import type { Change } from '../../core/changes/change';
import { readField, restoreOld } from '../../core/changes/edit';
import { ABSENT } from '../../core/changes/field-columns';
import { oldestCaptureOf, openLoops } from '../../core/changes/open-loops';
import type { Store } from '../../core/storage/store';
import { announceDirectWrite, finishEdit, hasComponentValue } from '../../core/write/fields';
import { warn } from '../../support/errors/warn';
import type { Fields } from '../../support/values/fields';
import { oppositeOf } from '../transaction/net-writes';
import { isEntityWrite, type Write } from '../transaction/write-log';
import { hasFieldValue } from './recorded-sets';

/** The edit that a direct write has made to fields which showed pending values, if it has made one. */
export function editOfCoveredFields(
  write: Change,
  pendingFields: ReadonlyMap<string, unknown>,
): Change | undefined {
  const edits = [...pendingFields]
    .filter(([key, pending]) => !hasFieldValue(write.value as Fields, key, pending))
    .map(([key, pending]) =>
      pending === ABSENT ? { key, was: undefined, wasAbsent: true } : { key, was: pending },
    );
  return edits.length > 0 ? { ...write, edits } : undefined;
}

/** Runs `work` while a component has the base's values in its covered fields. Nothing hears of that. */
export function withBaseFields(value: object, applied: readonly Write[], work: () => void): void {
  const isEditOfValue = (write: Write): write is Change =>
    !isEntityWrite(write) && write.value === value && !!(write.edits ?? write.items);
  const pendingEdits = applied.filter(isEditOfValue);
  const opposites = oppositeOf(pendingEdits) as Change[];
  for (const edit of pendingEdits.reverse()) restoreOld(value as Fields, edit);
  try {
    work();
  } finally {
    for (const edit of opposites) restoreOld(value as Fields, edit);
  }
}

/** Announces what a running callback of `update` has written to covered fields, so that a verdict keeps it. */
export function announceLoopWrites(store: Store, applied: readonly Write[]): void {
  if (openLoops.length === 0) return;
  for (const write of applied) {
    if (isEntityWrite(write) || !write.edits) continue;
    const { entity, kind, value, target } = write;
    const capture = oldestCaptureOf(write);
    if (!capture || !hasComponentValue(entity, kind, value, target)) continue;
    const edit = store.changes.beginEdit(entity, kind, value, target);
    for (const { key } of write.edits) {
      const position = capture.positionOf(key);
      const announced = position < 0 ? ABSENT : capture.valueAt(position);
      if (!Object.is(announced, readField(value as Fields, key))) edit.add(key, announced);
    }
    finishEdit(store, edit);
  }
}

/** For a direct write that was announced in an optimistic write: warns, and announces it as an ordinary one. */
export function keepDirectWrite(write: Write): void {
  if (isEntityWrite(write)) return;
  warn(
    'SUSPECT_ARGUMENT',
    `${write.kind.name} was written directly in an optimistic write, so a reject cannot take that back. Use entity.set.`,
  );
  announceIfPresent(write);
}

export function announceIfPresent(write: Write): void {
  if (isEntityWrite(write)) return;
  const { entity, kind, value, target } = write;
  if (hasComponentValue(entity, kind, value, target))
    announceDirectWrite(entity, kind, value, target);
}
