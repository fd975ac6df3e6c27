// The callback of `update` or `updateChunks` writes fields directly, and those writes are found and
// announced when the callback returns. Meanwhile it may announce a write to the same component by
// itself, with `set` or `changed`. This file makes the two agree, so that nothing is announced twice.
import { itemsOf } from '../../support/values/built-ins';
import type { Kind } from '../component/kind';
import type { Dated, DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import type { Change } from './change';
import { readField, restoreField, type Edit } from './edit';
import { ABSENT } from './field-columns';

/** A running `update` or `updateChunks`. Its epoch is that of the start of the present callback. */
export interface OpenLoop extends Dated {
  readonly queue: DeliveryQueue;
  /** What to run once the present callback has returned and its writes are announced. */
  readonly afterCallback: (() => void)[];
  /** If the present callback was given this component: its fields as they were last announced. */
  captureOf(entity: Entity, kind: Kind, target: Entity | undefined): Edit | undefined;
}

/**
 * The running loops, outermost first. They belong to the call stack and not to a world, because a
 * callback can take its entity out of the world and go on writing to it.
 */
export const openLoops: OpenLoop[] = [];

/** A component's fields as they were last announced, if a running callback may have written them since. */
export function oldestCaptureOf({ entity, kind, target, value }: Part): Edit | undefined {
  for (const loop of openLoops) {
    const capture = loop.captureOf(entity, kind, target);
    if (capture?.value === value) return capture;
  }
  return undefined;
}

/**
 * For a listener that has just read a component's fields. A running callback may have written them
 * directly, and if it writes the old values back, nothing is announced. So `reread` runs after it.
 */
export function rereadAfterCallback(entity: Entity, kind: Kind, reread: () => void): void {
  for (let i = openLoops.length - 1; i >= 0; i--) {
    if (!openLoops[i].captureOf(entity, kind, undefined)) continue;
    openLoops[i].afterCallback.push(reread);
    return;
  }
}

export function runAfterCallback({ afterCallback }: OpenLoop): void {
  for (const run of afterCallback.splice(0)) run();
}

type Part = Pick<Change, 'entity' | 'kind' | 'target' | 'value'>;

/** Makes an edit stand for the direct writes to its fields as well, so that an undo goes back past those. */
export function reconcileEdit(edit: Edit): void {
  // The outermost loop knows the oldest values, so it has the last word.
  for (let i = openLoops.length - 1; i >= 0; i--) {
    const loop = openLoops[i];
    const capture = loop.captureOf(edit.entity, edit.kind, edit.target);
    if (capture === undefined || capture.value !== edit.value) continue;
    for (let position = 0; position < edit.count; position++) {
      takeOverDirectWrite(loop, capture, edit, position);
      markAnnounced(loop, capture, edit.keyAt(position));
    }
    if (edit.items) {
      edit.items = capture.items;
      markItemsAnnounced(loop, capture);
    }
  }
}

/** Notes that `changed` has announced all the direct writes to a component. */
export function reconcileAnnouncement({ entity, kind, target, value }: Part): void {
  for (const loop of openLoops) {
    const capture = loop.captureOf(entity, kind, target);
    if (capture?.value !== value) continue;
    for (let position = 0; position < capture.count; position++) {
      markAnnounced(loop, capture, capture.keyAt(position));
    }
    if (capture.items) markItemsAnnounced(loop, capture);
  }
}

function takeOverDirectWrite(loop: OpenLoop, capture: Edit, edit: Edit, position: number): void {
  const key = edit.keyAt(position);
  const written = edit.valueAt(position);
  const announced = capturedValue(capture, key);
  const isUncapturedAccessor = announced === ABSENT && !Object.hasOwn(edit.value, key);
  if (Object.is(written, announced) || isUncapturedAccessor) return;
  edit.replace(key, announced);
  edit.isVerified = false;
  if (written !== ABSENT) edit.directWrites = { [key]: written, ...edit.directWrites };
  // A transaction that began inside the callback must not take back the direct write before it.
  const { value } = edit;
  loop.queue.rollback?.onRollback(loop, () => restoreField(value, key, written));
}

function markAnnounced(loop: OpenLoop, capture: Edit, key: string): void {
  const previous = capturedValue(capture, key);
  if (previous === ABSENT && !Object.hasOwn(capture.value, key)) return;
  capture.replace(key, readField(capture.value, key));
  loop.queue.rollback?.onRollback(loop, () => capture.replace(key, previous));
}

function markItemsAnnounced(loop: OpenLoop, capture: Edit): void {
  const previous = capture.items;
  capture.items = itemsOf(capture.value);
  loop.queue.rollback?.onRollback(loop, () => {
    capture.items = previous;
  });
}

function capturedValue(capture: Edit, key: string): unknown {
  const position = capture.positionOf(key);
  return position < 0 ? ABSENT : capture.valueAt(position);
}
