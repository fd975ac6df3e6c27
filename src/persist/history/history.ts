import { defer, ReplaySubject, takeUntil, type Observable } from 'rxjs';
import type { World } from '../../index';
import {
  fail,
  isObject,
  reject,
  sortOf,
  WorldRecord,
  type Kind,
  type Outlet,
  type Write,
} from '../../internal';
import { recordWrites } from './recorder';
import type { History, HistoryOptions } from './types';

/**
 * Starts recording a world for undo and redo. A step is one outermost write or batch, with what
 * subscribers write in answer. Undoing brings back the same entity and component objects.
 */
export function createHistory(world: World, options: HistoryOptions = {}): History {
  const operation = 'create a history';
  const record = new WorldRecord(world, operation);
  if (!isObject(options)) reject(operation, options, 'its options as an object');
  const { limit = 100, include, exclude = [] } = options;
  if (!(limit >= 1)) reject(operation, limit, 'a limit of at least 1');
  for (const types of [include ?? [], exclude]) {
    if (!Array.isArray(types as unknown)) reject(operation, types, 'an array of types');
    for (const type of types) sortOf(operation, type);
  }
  const covers = (kind: Kind): boolean =>
    (include?.some((type) => kind.answers(type)) ?? true) &&
    !exclude.some((type) => kind.answers(type));
  return new WorldHistory(world, record, limit, covers);
}

/** What one undo or redo reverts. */
interface Step {
  readonly writes: Write[];
  /** Numbers the state of the world that reverting the writes leads to. */
  readonly version: number;
}

/** Replaced, never changed, so that it can be put back if a transaction fails. */
interface State {
  readonly undos: readonly Step[];
  readonly redos: readonly Step[];
  readonly version: number;
  /** The round whose writes still join the last step. */
  readonly openRound?: number;
  /** Absent once a write went unrecorded: then no amount of undoing returns to what was saved. */
  readonly savedVersion?: number;
}

class WorldHistory implements History {
  readonly canUndo$ = this.#follow(() => this.canUndo);
  readonly canRedo$ = this.#follow(() => this.canRedo);
  readonly isDirty$ = this.#follow(() => this.isDirty);
  isPaused = false;
  readonly #record: WorldRecord;
  readonly #limit: number;
  readonly #followers = new Set<Outlet<boolean>>();
  readonly #ended$ = new ReplaySubject<void>(1);
  #outlet: Outlet<unknown> | undefined;
  #state: State = { undos: [], redos: [], version: 0, savedVersion: 0 };
  #lastVersion = 0;
  /** While undoing or redoing: the writes that this makes, which are the opposite step. */
  #opposite: Write[] | undefined;
  /** Where the last undo or redo was called, to tell the reactions to it from new writes. */
  #travel: { readonly round: number; readonly caller: object | undefined } | undefined;

  constructor(world: World, record: WorldRecord, limit: number, covers: (kind: Kind) => boolean) {
    this.#record = record;
    this.#limit = limit;
    record
      .stream((outlet) => {
        this.#outlet = outlet;
        recordWrites(record, world.resources, covers, outlet, (write) => this.#note(write));
      })
      .pipe(takeUntil(this.#ended$))
      .subscribe({ complete: () => this.dispose() });
  }

  get canUndo(): boolean {
    return this.#state.undos.length > 0;
  }

  get canRedo(): boolean {
    return this.#state.redos.length > 0;
  }

  get isDirty(): boolean {
    return this.#state.version !== this.#state.savedVersion;
  }

  undo(): boolean {
    return this.#go('undo', 'undos', 'redos');
  }

  redo(): boolean {
    return this.#go('redo', 'redos', 'undos');
  }

  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
  }

  markSaved(): void {
    this.#announce({ savedVersion: this.#state.version, openRound: undefined });
  }

  clear(): void {
    this.#announce({ undos: [], redos: [], openRound: undefined });
  }

  dispose(): void {
    if (!this.#outlet) return;
    this.#outlet = undefined;
    this.#state = { ...this.#state, undos: [], redos: [] };
    this.#ended$.next();
  }

  #note(write: Write): void {
    const { round, caller } = this.#record;
    if (this.#opposite) return void this.#opposite.push(write);
    // What subscribers write in answer to an undo must not wipe out the redo.
    if (this.#travel?.round === round && caller && caller !== this.#travel.caller) return;
    const { undos, version, openRound, savedVersion } = this.#state;
    if (this.isPaused) {
      if (savedVersion !== undefined) this.#set({ savedVersion: undefined });
    } else if (openRound === round) {
      const { writes } = undos[undos.length - 1];
      writes.push(write);
      this.#outlet!.onRollback(() => writes.pop());
    } else {
      const steps = [...undos, { writes: [write], version }].slice(-this.#limit);
      this.#set({ undos: steps, redos: [], version: ++this.#lastVersion, openRound: round });
    }
  }

  #go(name: string, from: 'undos' | 'redos', to: 'undos' | 'redos'): boolean {
    if (!this.#outlet) fail('DISPOSED', name, 'the history is disposed', 'Create a new one');
    const state = this.#state;
    const step = state[from].at(-1);
    if (!step) return false;
    const { round, caller } = this.#record;
    this.#record.transact(() => {
      const writes = (this.#opposite = []);
      try {
        this.#record.revert(step.writes, name);
      } finally {
        this.#opposite = undefined;
      }
      this.#travel = { round, caller };
      this.#set({
        [from]: state[from].slice(0, -1),
        [to]: [...state[to], { writes, version: state.version }],
        version: step.version,
        openRound: undefined,
      });
    }, name);
    return true;
  }

  #announce(change: Partial<State>): void {
    if (this.#outlet) this.#record.transact(() => this.#set(change));
  }

  #set(change: Partial<State>): void {
    const before = this.#state;
    this.#state = { ...before, ...change };
    this.#outlet?.onRollback(() => (this.#state = before));
    // An event makes sure of a delivery, even during a frame, and the end of that ends the round.
    this.#outlet?.emit(undefined);
    for (const follower of this.#followers) follower.invalidate();
  }

  #follow(read: () => boolean): Observable<boolean> {
    return defer(() =>
      this.#record
        .stream<boolean>((outlet) => {
          let last = read();
          outlet.refresh = () => last !== read() && outlet.emit((last = !last));
          this.#followers.add(outlet);
          outlet.own(() => this.#followers.delete(outlet));
          outlet.subscriber.next(last);
        })
        .pipe(takeUntil(this.#ended$)),
    );
  }
}
