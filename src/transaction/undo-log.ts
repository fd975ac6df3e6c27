import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { Change, Fields } from '../record/change';
import { tap, type Untap } from '../record/taps';
import { Link } from '../relation/link';
import type { RelationKind } from '../relation/relation-kind';
import { setShape, setValues, shapeOf, valuesOf } from '../storage/entity-data';
import type { Store } from '../storage/store';
import { sameItems } from '../stream/sink';
import { admit, leaveAlone } from '../write/entities';
import { announce, restore } from '../write/fields';
import { commit, put, take } from '../write/slots';

/** One thing that happened in a world, with all that it takes to reverse it. */
export type Write = Change | { readonly op: 'enter' | 'leave'; readonly entity: Entity };

/** Appends each of a world's writes to `log`, in an order that can be played backwards. */
export function logWrites(store: Store, log: Write[]): Untap[] {
  return [
    tap(store.all.entered, (entity) => log.push({ op: 'enter', entity })),
    tap(store.all.left, (entity) => log.push({ op: 'leave', entity })),
    store.journal.tap(
      () => true,
      (change) => {
        if (change.withEntity) return;
        // The links of an entity that leaves are told after it, but must come back after it too.
        if (change.entity.isAlive) log.push(change);
        else log.splice(-1, 0, change);
      },
    ),
  ];
}

/**
 * Makes the opposite write, which asks no guard and cascades to nothing. Everything that happened
 * after `write` must have been reverted already. A direct write has no opposite, and stays.
 */
export function revert(store: Store, write: Write): void {
  const { entity } = write;
  if (write.op === 'leave') admit(store, entity);
  else if (write.op !== 'enter') revertChange(write as Change);
  else if (store.links) store.links.removeOne(entity);
  else leaveAlone(entity, shapeOf(entity));
}

function revertChange(change: Change): void {
  const { op, entity, kind, value, edits, replaced, target, next, moved } = change;
  const from = shapeOf(entity);
  const relation = kind as RelationKind;
  if (edits) {
    const opposite = edits.map(({ key }) => ({ key, was: (value as Fields)[key] }));
    restore(value as Fields, edits);
    announce(entity, kind, value, opposite, target);
  } else if (moved) {
    relation.reorder(relation.find(entity, relation.pair(target!))!, next);
    from.store.journal.publish();
  } else if (op === 'add') {
    const edge = target
      ? relation.take(entity, relation.pair(target))
      : take(entity, from.without(from.kinds.indexOf(kind)));
    commit(entity, from, edge);
  } else if (op === 'remove' || replaced) {
    const old = replaced ?? change;
    const edge = target
      ? relation.put(entity, new Link(target, old.value, change.serial), next)
      : put(entity, old.kind, old.value);
    commit(entity, from, change.kinds && rearrange(entity, change.kinds) ? undefined : edge);
  }
}

/** Restores the order of adding, by which a base class finds a component. Says whether it differed. */
function rearrange(entity: Entity, order: readonly Kind[]): boolean {
  const { kinds, graph } = shapeOf(entity);
  const sorted = [...kinds].sort(
    (a, b) => a.family - b.family || order.indexOf(a) - order.indexOf(b),
  );
  if (sameItems(kinds, sorted)) return false;
  const values = valuesOf(entity);
  setValues(
    entity,
    sorted.map((kind) => values[kinds.indexOf(kind)]),
  );
  setShape(entity, graph.intern(sorted));
  return true;
}
