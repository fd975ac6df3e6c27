import type { Dated } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import { statePerStore, type Store } from '../../core/storage/store';
import { ListenerList, type Listener } from '../../support/listeners';
import type { RollbackScope } from '../../support/revertible';
import type { Write } from '../transaction/write-log';
import type { Slot } from './operation';
import type { Claim } from './override';

/**
 * How saves, patches, histories and indexes reach the base beneath a world's pending changes. They know only
 * this file, so a program without optimistic writes bundles none of the rest.
 */
export interface Base {
  /** Whether the writes being made only put pending changes on or take them off. */
  readonly isLayering: boolean;
  /** Whether the writes being made are those of the base, as they are. If not, `baseWritesOf` tells of those. */
  readonly isBare: boolean;
  /** The net writes that lead from the base to what subscribers have been shown. */
  readonly pendingWrites: readonly Write[];
  /** Runs `work`, which must not write, while the world shows the base. */
  read<T>(work: () => T): T;
  /** Runs `work` on the base. Ordinary writes override the pending changes, and remote ones do not. */
  write<T>(work: () => T, origin: 'remote' | 'ordinary'): T;
  /** The fields of a component that pending changes set. */
  coveredFields(slot: Slot): readonly string[];
  /** During a write to the base: takes these fields out of the pending changes. */
  uncover(claim: Claim): void;
  /** During a write to the base: makes what the pending changes say of a twin apply to its original. */
  retarget(twin: Entity, original: Entity): void;
}

const WITHOUT_LAYERS: Base = {
  isLayering: false,
  isBare: true,
  pendingWrites: [],
  read: (work) => work(),
  write: (work) => work(),
  coveredFields: () => [],
  uncover() {},
  retarget() {},
};

const stateOf = /* @__PURE__ */ statePerStore(() => ({ base: WITHOUT_LAYERS }));

export function baseOf(store: Store): Base {
  return stateOf(store).base;
}

export function setBase(store: Store, base: Base): void {
  stateOf(store).base = base;
}

/** Told what each ordinary write means for the base, while there are pending changes on top of that. */
export const baseWritesOf = /* @__PURE__ */ statePerStore(
  () => new ListenerList<Listener<Write>>(),
);

/** The worlds that show their base for the moment, each with the writes that it has taken off. */
export const writesTakenOff = /* @__PURE__ */ new Map<Store, readonly Write[]>();

/** The world that an entity is out of only because the pending change that spawned it has been taken off. */
export function storeThatHides(entity: Entity): Store | undefined {
  if (writesTakenOff.size === 0) return undefined;
  for (const [store, writes] of writesTakenOff) {
    for (const write of writes) if (write.op === 'enter' && write.entity === entity) return store;
  }
  return undefined;
}

/** The listeners that follow the base, and not what the world shows. */
export const baseFollowers = new WeakSet<Dated>();

/** For state that belongs to the base: a failed transaction puts it back, and pending changes never do. */
export const baseScopeOf = /* @__PURE__ */ statePerStore((store): RollbackScope => {
  // Older than any transaction, so that each one puts this state back if it fails.
  const owner: Dated = { epoch: -1 };
  baseFollowers.add(owner);
  return { onRollback: (revert) => store.queue.rollback?.onRollback(owner, revert) };
});
