import type { Change } from '../../core/changes/change';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import type { Store } from '../../core/storage/store';
import type { Listener, RemoveListener } from '../../support/listeners';
import { microtaskScheduler } from '../../support/microtask';

/** An entity entered or left the world, and so did its own links. */
export interface EntityWrite {
  readonly op: 'enter' | 'leave';
  readonly entity: Entity;
  readonly links: Change[];
  /** For an entity that a reversal brings back: the links that it did not hold while it was away. */
  readonly restoredLinks?: readonly Change[];
  /** The entity's row among the world's entities. */
  readonly row: number;
}

/** One thing that happened in a world, with all that it takes to reverse it. */
export type Write = Change | EntityWrite;

/** The changes that added or removed something in the same step as the change logged before them. */
const continuations = new WeakSet<Write>();

/** The `restoredLinks` of an entity, while a reversal is bringing the entity back. */
const linksBeingRestored = new WeakMap<Entity, readonly Change[]>();

/** Collects the links of the entity that is entering or leaving, which are published after that write. */
class LinkCollector {
  #links: Change[] | undefined;
  /** Nothing tells which link is the last. The list must not keep their entities alive for good. */
  readonly #scheduleRelease = microtaskScheduler(() => {
    this.#links = undefined;
  });

  /** Returns the list that the links of the next entity go into. */
  begin(): Change[] {
    this.#links = [];
    return this.#links;
  }

  add(link: Change): void {
    this.#links?.push(link);
    this.#scheduleRelease();
  }
}

/** Tells of each of a world's writes, in an order that can be played backwards. */
export function listenToWrites(
  store: Store,
  listener: Listener<Write>,
  wants: (kind: Kind) => boolean = () => true,
): RemoveListener[] {
  const linkCollector = new LinkCollector();
  let lastStep = -1;
  const logEntity = (op: EntityWrite['op']) => (entity: Entity) => {
    const links = linkCollector.begin();
    const restoredLinks = linksBeingRestored.get(entity);
    listener({ op, entity, links, restoredLinks, row: store.all.rowOf(entity) });
  };
  return [
    store.all.enterListeners.add(logEntity('enter')),
    store.all.leaveListeners.add(logEntity('leave')),
    store.changes.removedComponentListeners.add((change) => wants(change.kind) && listener(change)),
    store.changes.listen({
      wants: (kind) => !kind.isDerived && wants(kind),
      onChange(change) {
        if (change.withEntity || !change.entity.isAlive) {
          if (change.target) linkCollector.add(change);
          return;
        }
        if (lastStep === store.changes.step && !change.edits) continuations.add(change);
        lastStep = store.changes.step;
        listener(change);
      },
      followsFields: false,
      wantsEnterAndLeave: false,
    }),
  ];
}

/** Marks a write as made in the same step as the write before it. */
export function joinStep(write: Write): void {
  continuations.add(write);
}

/** Whether a change was made in the same step as the change logged before it. */
export function continuesStep(write: Write): boolean {
  return continuations.has(write);
}

/** Runs `work`, which brings an entity back, and has the entity's return logged with `restoredLinks`. */
export function whileRestoring(
  entity: Entity,
  restoredLinks: readonly Change[],
  work: () => void,
): void {
  linksBeingRestored.set(entity, restoredLinks);
  try {
    work();
  } finally {
    linksBeingRestored.delete(entity);
  }
}

/** Whether a reversal is giving an entity its links back. The write of the entity's return records those links. */
export function isBeingRestored(entity: Entity): boolean {
  return linksBeingRestored.has(entity);
}

export function isEntityWrite(write: Write): write is EntityWrite {
  return write.op === 'enter' || write.op === 'leave';
}

/** A write that was made directly and announced by `changed`. It has no opposite. */
export function isDirectWrite(write: Write): write is Change {
  return write.op === 'change' && !write.edits && !write.items && !write.replaced && !write.moved;
}
