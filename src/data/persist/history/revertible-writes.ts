import type { Entity } from '../../../index';
import {
  isDirectWrite,
  isEntityWrite,
  partsOf,
  report,
  type Change,
  type EntityWrite,
  type Kind,
  type Write,
} from '../../../internal';
import { DirectWriteFinder } from './direct-writes';
import type { RecordingContext } from './recording-context';

/**
 * Calls `listener` for each write that a history records, with the old values that an undo needs.
 * Returns the functions that stop listening.
 */
export function listenToRevertibleWrites(
  { internals, isRecorded, scope }: RecordingContext,
  resources: Entity,
  listener: (write: Write) => void,
): (() => void)[] {
  const directWrites = new DirectWriteFinder(scope);
  /** A removed entity has lost its links before listeners are called, so links are counted here. */
  const linkCounts = new WeakMap<Entity, { recorded: number; unrecorded: number }>();

  const countLink = (source: Entity, kind: Kind, difference: 1 | -1): void => {
    const counts = linkCounts.get(source) ?? { recorded: 0, unrecorded: 0 };
    counts[isRecorded(kind) ? 'recorded' : 'unrecorded'] += difference;
    linkCounts.set(source, counts);
  };

  const trackEntity = (entity: Entity): void => {
    linkCounts.delete(entity);
    for (const { kind, value, target } of partsOf(entity)) {
      if (target) countLink(entity, kind, 1);
      if (kind.hasValue && isRecorded(kind)) directWrites.takeSnapshot(value);
    }
  };

  /** An entity is recorded if it has a recorded component or link, or has nothing at all. */
  const isEntityRecorded = (entity: Entity): boolean => {
    const parts = partsOf(entity);
    const links = linkCounts.get(entity);
    if (links?.recorded || parts.some(({ kind }) => isRecorded(kind))) return true;
    return parts.length === 0 && !links?.unrecorded;
  };

  const onEntityWrite = (write: EntityWrite): void => {
    if (write.op === 'enter') trackEntity(write.entity);
    if (isEntityRecorded(write.entity)) listener(write);
  };

  const onComponentWrite = (write: Change): void => {
    const { op, entity, kind, value, target, edits, items, replaced } = write;
    if (target && op !== 'change') countLink(entity, kind, op === 'add' ? 1 : -1);
    if (!isRecorded(kind)) return;
    if (edits || items) {
      directWrites.updateSnapshot(write);
      listener(write);
    } else if (isDirectWrite(write) || replaced?.value === value) {
      for (const change of directWrites.find({ op, entity, kind, value, target })) {
        directWrites.updateAfterDirectWrite(change);
        listener(change);
      }
    } else {
      if (kind.hasValue && (op === 'add' || replaced)) directWrites.takeSnapshot(value);
      listener(write);
    }
  };

  const onWrite = (write: Write): void => {
    try {
      if (isEntityWrite(write)) onEntityWrite(write);
      else onComponentWrite(write);
    } catch (error) {
      // A component's getter or `clone` threw, and a write listener must not throw.
      report(error);
    }
  };

  for (const entity of internals.entities) trackEntity(entity);
  trackEntity(resources);
  // An entity that an undo brings back needs all of its links, recorded or not.
  return internals.listenToWrites(onWrite, (kind) => isRecorded(kind) || kind.hasTargets());
}
