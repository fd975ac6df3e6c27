import { statePerStore, type Store } from '../../core/storage/store';
import { ListenerList, type Listener, type RemoveListener } from '../../support/listeners';
import { microtaskScheduler } from '../../support/microtask';
import { listenToWrites, type Write } from './write-log';

/** After this many writes outside a transaction, listening costs more than starting again would. */
const MAX_UNWANTED_WRITES = 16;

/**
 * Passes a world's writes to its running transactions and pending changes, through one listener. Adding or removing a
 * listener makes the change tracker drop its caches, so the listener stays between transactions that
 * follow each other closely. It goes after a few other writes, or in a microtask.
 */
class TransactionLogs {
  readonly #store: Store;
  readonly #logs = new ListenerList<Listener<Write>>();
  #teardowns: RemoveListener[] | undefined;
  #unwantedWriteCount = 0;
  /** No transaction is running when the microtask does, but a change may be pending. */
  readonly #scheduleStop = microtaskScheduler(() => {
    if (this.#logs.isEmpty) this.#stopListening();
  });

  constructor(store: Store) {
    this.#store = store;
  }

  add(log: Listener<Write>): RemoveListener {
    this.#unwantedWriteCount = 0;
    this.#teardowns ??= listenToWrites(this.#store, (write) => this.#onWrite(write));
    this.#scheduleStop();
    return this.#logs.add(log);
  }

  #onWrite(write: Write): void {
    if (!this.#logs.isEmpty) return this.#logs.notify(write);
    this.#unwantedWriteCount++;
    if (this.#unwantedWriteCount >= MAX_UNWANTED_WRITES) this.#stopListening();
  }

  #stopListening(): void {
    for (const removeListener of this.#teardowns ?? []) removeListener();
    this.#teardowns = undefined;
  }
}

const transactionLogsOf = /* @__PURE__ */ statePerStore((store) => new TransactionLogs(store));

/** Tells of each of a world's writes as `listenToWrites` does, for a log that comes and goes often. */
export function logWrites(store: Store, log: Listener<Write>): RemoveListener {
  return transactionLogsOf(store).add(log);
}
