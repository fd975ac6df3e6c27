import type { Change } from '../../core/changes/change';
import type { Store } from '../../core/storage/store';
import type { RevertibleValue } from '../../support/revertible';
import { isDirectWrite, type Write } from '../transaction/write-log';
import { baseWritesOf } from './base';
import { editOfCoveredFields, withBaseFields } from './direct-writes';
import type { Layer, LayerStack } from './layer-stack';
import { operationsOf } from './operation';
import { splitWrite } from './split-write';

/** The pending changes of a world, as they are shown. */
export interface ShownChanges {
  readonly store: Store;
  readonly stack: LayerStack;
  /** The net writes that lead from the base to what the world shows. */
  readonly applied: RevertibleValue<readonly Write[]>;
  /** The changes that a rule refused when they were last put on, and which therefore do not show. */
  readonly refused: WeakSet<Layer>;
}

/** An ordinary write goes into the base, and overrides what the pending changes say of the same thing. */
export function noteOrdinaryWrite(shown: ShownChanges, write: Write): void {
  const isDirect: boolean = isDirectWrite(write);
  if (isDirect) return noteDirectWrite(shown, write as Change);
  const { applied, baseWrites } = splitWrite(write, shown.applied.value);
  if (applied !== shown.applied.value) shown.applied.value = applied;
  for (const operation of operationsOf([write])) shown.stack.override(operation);
  for (const baseWrite of baseWrites) baseWritesOf(shown.store).notify(baseWrite);
}

/** A history finds what was written by comparing, so it must not see the pending values. */
function noteDirectWrite(shown: ShownChanges, write: Change): void {
  const edit = editOfCoveredFields(write, shown.stack.fieldsOf(write, shown.refused));
  if (edit) noteOrdinaryWrite(shown, edit);
  const { applied, baseWrites } = splitWrite(write, shown.applied.value);
  withBaseFields(write.value, applied, () => {
    for (const baseWrite of baseWrites) baseWritesOf(shown.store).notify(baseWrite);
  });
}
