import { readField } from '../../core/changes/edit';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { statePerStore, type Store } from '../../core/storage/store';
import { fail } from '../../support/errors/fail';
import { ListenerList, type RemoveListener } from '../../support/listeners';
import { RevertibleValue } from '../../support/revertible';
import type { Fields } from '../../support/values/fields';
import { netWrites, oppositeOf, presentPart } from '../transaction/net-writes';
import { isRemote, runAsLocal, runAsRemote } from '../transaction/remote';
import { revertAll } from '../transaction/revert-writes';
import { transact, Transaction } from '../transaction/transact';
import { logWrites } from '../transaction/transaction-logs';
import { isDirectWrite, isEntityWrite, type Write } from '../transaction/write-log';
import { baseFollowers, baseScopeOf, setBase, writesTakenOff, type Base } from './base';
import { announceIfPresent, announceLoopWrites, keepDirectWrite } from './direct-writes';
import { LayerStack, type Layer } from './layer-stack';
import { mendBase } from './mend-base';
import { inOrder, operationsOf, type Operation, type Slot } from './operation';
import { noteOrdinaryWrite, type ShownChanges } from './ordinary-writes';
import type { Claim } from './override';
import { perform } from './perform';
import { hasFieldValue, lastingSets, withoutRepeats } from './recorded-sets';
import { outcomeOf } from './round-trips';
import { appliedWrites, unapply } from './unapply';

/** What the world shows: the pending changes on the base, one that is being recorded, or the bare base. */
type Mode = 'layered' | 'recording' | 'base';

/** The owner of pending changes that are worked out again after each remote write. Its methods never throw. */
export interface Replayer {
  /** Removes its changes from the stack, while the world shows the new base. */
  withdraw(): void;
  /** Makes its changes again and pushes them, while the world shows the other pending changes. */
  replay(): void;
}

/**
 * A world's pending changes. To write to the base, it takes them off, writes, and puts them on again,
 * with no event. Then it makes only the net difference once more, for subscribers to hear.
 */
export class Layers implements Base {
  isLayering = false;
  readonly stack: LayerStack;
  readonly replayers = new ListenerList<Replayer>();
  readonly #store: Store;
  readonly #shown: ShownChanges;
  /** Whether an ordinary write has reached the base since the world's rules were last asked about that. */
  readonly #mayBreakRules: RevertibleValue<boolean>;
  #mode: Mode = 'layered';
  /** While a change is recorded: its calls of `set`, which cover a field even if that has the value already. */
  #sets: Operation[] = [];
  #stopLogging: RemoveListener | undefined;

  constructor(store: Store) {
    const scope = baseScopeOf(store);
    this.#store = store;
    this.stack = new LayerStack(scope);
    const applied = new RevertibleValue<readonly Write[]>(scope, []);
    this.#shown = { store, stack: this.stack, applied, refused: new WeakSet() };
    this.#mayBreakRules = new RevertibleValue(scope, false);
    setBase(store, this);
  }

  get isBare(): boolean {
    return !this.isLayering && (this.#mode === 'base' || !this.#stopLogging);
  }

  get pendingWrites(): readonly Write[] {
    return this.#shown.applied.value;
  }

  /** Runs `work`, and keeps what it wrote as the newest pending change. */
  add<T>(layer: Layer, work: () => T): T {
    this.#expectNotRecording('make an optimistic write');
    const store = this.#store;
    return transact(store, () => {
      this.#listen();
      const mode = this.#mode;
      const { writes } = store.queue.rollback as Transaction;
      const result = this.#inMode('recording', () => this.#layering(() => transact(store, work)));
      const net = netWrites(store, writes);
      const directWrites = writes.filter(isDirectWrite);
      const sets = lastingSets(this.#sets.splice(0));
      this.stack.push(layer, withoutRepeats(inOrder([...operationsOf(net), ...sets])));
      // On the bare base, the change goes on with the others when the base has been written.
      if (mode === 'base') this.#layering(() => unapply(store, appliedWrites(store, writes)));
      else
        this.#shown.applied.value = appliedWrites(store, [...this.#shown.applied.value, ...writes]);
      for (const write of directWrites) keepDirectWrite(write);
      return result;
    });
  }

  reject(layer: Layer): void {
    this.#expectNotRecording('reject a change');
    this.#giveVerdict(() => this.stack.remove(layer));
  }

  /** Makes a change part of the base, and then runs `work` as a remote write. */
  confirm(layer: Layer, work?: () => void): void {
    this.#expectNotRecording('confirm a change');
    this.#giveVerdict(() => this.stack.markConfirmed(layer), work);
  }

  read<T>(work: () => T): T {
    if (this.#mode !== 'layered' || this.#shown.applied.value.length === 0) return work();
    return this.#rebase(work, 'ordinary');
  }

  write<T>(work: () => T, origin: 'remote' | 'ordinary'): T {
    this.#expectNotRecording(origin === 'remote' ? 'apply remote writes' : 'undo or redo');
    if (this.stack.isEmpty && this.#shown.applied.value.length === 0) return work();
    if (origin === 'remote') return this.#rebase(work, origin);
    return this.#rebase(() => {
      const { writes } = this.#store.queue.rollback as Transaction;
      const start = writes.length;
      const result = work();
      const net = netWrites(this.#store, writes.slice(start));
      // The components that an entity returns with are not written, and so they override nothing.
      const returned = new Set(net.filter(({ op }) => op === 'enter').map(({ entity }) => entity));
      const written = net.filter((write) => isEntityWrite(write) || !returned.has(write.entity));
      for (const operation of operationsOf(written)) this.stack.override(operation);
      return result;
    }, origin);
  }

  coveredFields(slot: Slot): readonly string[] {
    return [...this.stack.fieldsOf(slot).keys()];
  }

  uncover({ keys, ...slot }: Claim): void {
    const { entity, kind, target } = slot;
    const value = this.#mode === 'base' && kind && presentPart(entity, kind, target)?.value;
    if (!value) return;
    const fields = new Map(keys.map((key) => [key, readField(value as Fields, key)]));
    this.stack.override({ ...slot, kind, op: 'set', fields });
  }

  retarget(twin: Entity, original: Entity): void {
    if (this.#mode === 'base') this.stack.retarget(twin, original);
  }

  /** Any verdict can let a confirmed change join the base, if that change has waited for it. */
  #giveVerdict(updateStack: () => void, work?: () => void): void {
    const store = this.#store;
    const joinBase = (): void => this.stack.settle((operations) => perform(store, operations));
    const isInRemoteWrite = isRemote(store);
    if (this.#mode === 'layered') announceLoopWrites(store, this.#shown.applied.value);
    this.#rebase(() => {
      updateStack();
      if (isInRemoteWrite) joinBase();
      else runAsLocal(store, joinBase);
      if (work) runAsRemote(store, () => transact(store, work));
    }, 'remote');
  }

  /** `origin` is that of the writes which subscribers make in answer. */
  #rebase<T>(work: () => T, origin: 'remote' | 'ordinary'): T {
    if (this.#mode === 'base') return work();
    const store = this.#store;
    store.expectWritable();
    const run = (): T => {
      const transaction = new Transaction(store);
      try {
        this.#layering(() => unapply(store, this.#shown.applied.value));
        writesTakenOff.set(store, this.#shown.applied.value);
        return this.#inMode('base', () => {
          if (this.#mayBreakRules.value) this.#mendBase();
          return work();
        });
      } finally {
        writesTakenOff.delete(store);
        const replayers = origin === 'remote' ? [...this.replayers] : [];
        for (const replayer of replayers) this.#inMode('base', () => replayer.withdraw());
        const announce = this.#reapply(transaction, replayers);
        announce();
        this.#stopListeningIfIdle();
      }
    };
    // State streams go stale as the changes come off, so the remote period must begin before that.
    return store.queue.hold(origin === 'remote' ? () => runAsRemote(store, run) : run);
  }

  #mendBase(): void {
    this.#mayBreakRules.value = false;
    runAsRemote(this.#store, () => mendBase(this.#store, this.stack));
  }

  /** Leaves the world as it was before `transaction`, and returns the function that makes the net writes. */
  #reapply(transaction: Transaction, replayers: readonly Replayer[]): () => void {
    const store = this.#store;
    const { writes } = transaction;
    const directWrites = writes.filter(isDirectWrite);
    try {
      return this.#layering(() => {
        const start = writes.length;
        this.stack.forEachChange((operations, layer) => {
          if (perform(store, operations)) this.#shown.refused.delete(layer);
          else this.#shown.refused.add(layer);
        });
        for (const replayer of replayers) this.#inMode('recording', () => replayer.replay());
        const { applied, net } = outcomeOf(store, writes, start);
        this.#shown.applied.value = applied;
        const opposite = oppositeOf(net);
        unapply(store, net);
        transaction.forget((owner) => baseFollowers.has(owner));
        return () =>
          this.#layering(() => {
            revertAll(store, opposite, () => true);
            for (const write of directWrites) announceIfPresent(write);
          });
      });
    } finally {
      transaction.end();
    }
  }

  #listen(): void {
    const store = this.#store;
    store.beforeSet = (entity, kind, target, patch) => this.#beforeSet(entity, kind, target, patch);
    this.#stopLogging ??= logWrites(store, (write) => this.#onWrite(write));
  }

  /** Inside a transaction, a rollback could still bring a pending change back. */
  #stopListeningIfIdle(): void {
    if (!this.stack.isEmpty || this.#store.queue.rollback) return;
    this.#stopLogging?.();
    this.#stopLogging = undefined;
    this.#store.beforeSet = undefined;
  }

  #onWrite(write: Write): void {
    if (this.isLayering || this.#mode !== 'layered') return;
    this.#mayBreakRules.value = true;
    noteOrdinaryWrite(this.#shown, write);
  }

  /** A `set` of the value that a field shows is no write, but it still says what the field should be. */
  #beforeSet(entity: Entity, kind: Kind, target: Entity | undefined, patch: Fields): void {
    if (this.#mode === 'recording') {
      this.#sets.push({ op: 'set', entity, kind, target, fields: new Map(Object.entries(patch)) });
      return;
    }
    if (this.#mode === 'base' || this.isLayering || this.#store.structureLocks > 0) return;
    const claim: Claim = { entity, kind, target, keys: Object.keys(patch) };
    if (!this.stack.covers(claim)) return;
    const value = presentPart(entity, kind, target)!.value as Fields;
    if (!claim.keys.some((key) => hasFieldValue(value, key, patch[key]))) return;
    this.write(() => {
      const fields = new Map(Object.entries(patch));
      const operation: Operation = { op: 'set', entity, kind, target, fields };
      if (perform(this.#store, [operation])) this.stack.override(operation);
    }, 'ordinary');
  }

  #expectNotRecording(operation: string): void {
    if (this.#mode !== 'recording') return;
    fail(
      'INVALID_ARGUMENT',
      operation,
      'an optimistic write is running',
      'Do it before or after that',
    );
  }

  #inMode<T>(mode: Mode, work: () => T): T {
    const outer = this.#mode;
    this.#mode = mode;
    if (mode === 'recording') this.#sets = [];
    try {
      return work();
    } finally {
      this.#mode = outer;
    }
  }

  #layering<T>(work: () => T): T {
    const wasLayering = this.isLayering;
    this.isLayering = true;
    try {
      return work();
    } finally {
      this.isLayering = wasLayering;
    }
  }
}

export const layersOf = /* @__PURE__ */ statePerStore((store) => new Layers(store));
