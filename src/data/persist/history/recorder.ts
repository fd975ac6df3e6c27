import type { Entity } from '../../../index';
import {
  isDirectWrite,
  isEntityWrite,
  partsOf,
  report,
  type Kind,
  type StreamOutput,
  type WorldInternals,
  type Write,
} from '../../../internal';
import { Shadows } from './shadows';

/** Hands on the writes to the components that `covers` picks, each in a form that can be reverted. */
export function recordWrites(
  record: WorldInternals,
  resources: Entity,
  covers: (kind: Kind) => boolean,
  output: StreamOutput<unknown>,
  listener: (write: Write) => void,
): void {
  const shadows = new Shadows();
  /** An entity has lost its links by the time that it is heard to leave, so they are counted. */
  const linkCounts = new WeakMap<Entity, { covered: number; other: number }>();
  const count = (entity: Entity, kind: Kind, by: number): void => {
    const counts = linkCounts.get(entity) ?? { covered: 0, other: 0 };
    counts[covers(kind) ? 'covered' : 'other'] += by;
    linkCounts.set(entity, counts);
  };
  const keepAll = (entity: Entity): void => {
    linkCounts.delete(entity);
    for (const { kind, value, target } of partsOf(entity)) {
      if (target) count(entity, kind, 1);
      if (kind.hasValue && covers(kind)) shadows.keep(value);
    }
  };
  const coversEntity = (entity: Entity): boolean => {
    const parts = partsOf(entity);
    const links = linkCounts.get(entity);
    if (links?.covered || parts.some(({ kind }) => covers(kind))) return true;
    return parts.length === 0 && !links?.other;
  };

  const note = (write: Write): void => {
    if (isEntityWrite(write)) {
      if (write.op === 'enter') keepAll(write.entity);
      if (coversEntity(write.entity)) listener(write);
      return;
    }
    const { op, entity, kind, value, target, edits, items, replaced } = write;
    if (target && op !== 'change') count(entity, kind, op === 'add' ? 1 : -1);
    if (!covers(kind)) return;
    if (edits || items) return listener(shadows.follow(write));
    if (isDirectWrite(write) || replaced?.value === value) {
      for (const found of shadows.compare({ op, entity, kind, value, target })) {
        output.onRollback(() => shadows.takeBack(found));
        listener(shadows.follow(found));
      }
      return;
    }
    if (kind.hasValue && (op === 'add' || replaced)) shadows.keep(value);
    listener(write);
  };

  record.entities.forEach(keepAll);
  keepAll(resources);
  output.addTeardown(
    ...record.listenToWrites(
      (write) => {
        try {
          note(write);
        } catch (error) {
          // A getter or a `clone` threw, and a tap must not.
          report(error);
        }
      },
      // An entity that comes back needs all of its links, whether or not they are covered.
      (kind) => covers(kind) || !!kind.links,
    ),
  );
}
