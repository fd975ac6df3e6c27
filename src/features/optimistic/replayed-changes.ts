import type { Store } from '../../core/storage/store';
import { storeOf, type World } from '../../core/world/world';
import { batch } from '../../core/write/batch';
import { report } from '../../support/errors/report';
import { addToArray, type RemoveListener } from '../../support/listeners';
import { RevertibleValue } from '../../support/revertible';
import { netWrites } from '../transaction/net-writes';
import { Transaction } from '../transaction/transact';
import { baseScopeOf } from './base';
import { layersOf, type Layers } from './layers';
import { operationsOf } from './operation';
import { perform } from './perform';
import { keepValuesInBase, laterWritesTo, matchRun, NO_RUN, runOf, type Run } from './run';
import { dropLinks } from './unapply';

/** Makes the writes of a change. */
type Work = (context: { readonly isReplay: boolean }) => void;

interface ReplayedChange {
  readonly sequence: number;
  readonly work: Work;
  /** What the last run of `work` did. It is also the change's layer in the stack. */
  readonly run: Run;
  /** Whether an error of a replay has been reported, so that each patch does not report it again. */
  readonly hasFailed: boolean;
}

const FIRST_RUN = { isReplay: false } as const;
const REPLAY = { isReplay: true } as const;

/** Numbered pending changes whose functions run again after each remote write, until they are acknowledged. */
export class ReplayedChanges {
  readonly #store: Store;
  readonly #layers: Layers;
  readonly #changes: RevertibleValue<readonly ReplayedChange[]>;
  readonly #teardowns: RemoveListener[];

  /** `readAcknowledged` gives the highest number that the base holds the result of. It must not throw. */
  constructor(world: World, operation: string, readAcknowledged: () => number) {
    this.#store = storeOf(world, operation);
    this.#store.expectOpen(operation);
    this.#layers = layersOf(this.#store);
    this.#changes = new RevertibleValue<readonly ReplayedChange[]>(baseScopeOf(this.#store), []);
    this.#teardowns = [
      this.#layers.replayers.add({
        withdraw: () => this.#withdraw(readAcknowledged),
        replay: () => this.#replayAll(),
      }),
      addToArray(this.#store.beforeDisposeListeners, () => {
        this.#changes.value = [];
      }),
    ];
  }

  get size(): number {
    return this.#changes.value.length;
  }

  /** Runs `work` as the newest pending change. If it throws, nothing is left. The caller holds the queue. */
  add(sequence: number, work: Work): void {
    const { stack } = this.#layers;
    const layer = {};
    this.#layers.add(layer, () => work(FIRST_RUN));
    const run = runOf(stack.operationsOf(layer));
    stack.remove(layer);
    stack.push(run, run.operations);
    this.#changes.value = [...this.#changes.value, { sequence, work, run, hasFailed: false }];
  }

  /** Takes every change back, in one step. */
  clear(): void {
    if (this.size === 0) return;
    this.#layers.write(() => {
      for (const { run } of this.#changes.value) this.#layers.stack.remove(run);
      this.#changes.value = [];
    }, 'remote');
  }

  dispose(): void {
    this.#store.queue.hold(() => {
      this.clear();
      for (const teardown of this.#teardowns.splice(0)) teardown();
    });
  }

  #withdraw(readAcknowledged: () => number): void {
    if (this.size === 0) return;
    const { stack } = this.#layers;
    const acknowledged = readAcknowledged();
    const remaining: ReplayedChange[] = [];
    const finished: Run[] = [];
    for (const change of this.#changes.value) {
      const laterWrites = laterWritesTo(change.run, stack.operationsOf(change.run));
      stack.remove(change.run);
      if (change.sequence <= acknowledged) finished.push(change.run);
      else remaining.push({ ...change, run: { ...change.run, laterWrites } });
    }
    this.#changes.value = remaining;
    keepValuesInBase(this.#store, finished);
  }

  #replayAll(): void {
    if (this.size > 0) this.#changes.value = this.#changes.value.map((old) => this.#replay(old));
  }

  #replay(change: ReplayedChange): ReplayedChange {
    let { hasFailed } = change;
    let run: Run;
    try {
      run = this.#rehearse(change);
    } catch (error) {
      if (!hasFailed) report(error);
      hasFailed = true;
      run = { ...NO_RUN };
    }
    // The rollback has left each new entity with its first links, whose targets may never enter.
    for (const entity of run.spawns.keys()) dropLinks(entity);
    const operations = [...run.operations, ...run.laterWrites];
    perform(this.#store, operations);
    this.#layers.stack.push(run, operations);
    return { ...change, run, hasFailed };
  }

  /** Finds out what a change does now. Its writes are rolled back, and so is whatever it queued. */
  #rehearse({ work, run }: ReplayedChange): Run {
    const store = this.#store;
    const transaction = new Transaction(store);
    try {
      batch(store, () => work(REPLAY), undefined, 'replay an input');
      return matchRun(runOf(operationsOf(netWrites(store, transaction.writes))), run);
    } finally {
      transaction.rollBack();
      transaction.end();
    }
  }
}
