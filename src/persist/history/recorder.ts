import type { Entity } from '../../index';
import {
  isDirect,
  isPassage,
  partsOf,
  report,
  type Change,
  type Kind,
  type Outlet,
  type WorldRecord,
  type Write,
} from '../../internal';
import { Shadows } from './shadows';

/** Hands on the writes to the components that `covers` picks, each in a form that can be reverted. */
export function recordWrites(
  record: WorldRecord,
  resources: Entity,
  covers: (kind: Kind) => boolean,
  outlet: Outlet<unknown>,
  listener: (write: Write) => void,
): void {
  const shadows = new Shadows();
  const keepAll = (entity: Entity): void => {
    for (const { kind, value } of partsOf(entity))
      if (kind.hasValue && covers(kind)) shadows.keep(value);
  };

  const note = (write: Write): void => {
    if (isPassage(write)) {
      const parts = partsOf(write.entity);
      if (write.op === 'enter') keepAll(write.entity);
      if (parts.length === 0 || parts.some(({ kind }) => covers(kind))) listener(write);
      return;
    }
    const change: Change = write;
    const { op, kind, value, edits, replaced } = change;
    if (isDirect(write) || replaced?.value === value) {
      const found = shadows.editsOf(value);
      if (found.length === 0) return;
      shadows.keepFields(value, found);
      outlet.onRollback(() => shadows.forget(value, found));
      return listener({ ...change, replaced: undefined, edits: found });
    }
    if (edits) shadows.keepFields(value, edits);
    else if (kind.hasValue && (op === 'add' || replaced)) shadows.keep(value);
    listener(write);
  };

  record.entities.forEach(keepAll);
  keepAll(resources);
  outlet.own(
    ...record.tap(
      (write) => {
        try {
          if (isPassage(write) || covers(write.kind)) note(write);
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
