import { defer, ReplaySubject, takeUntil, type Observable } from 'rxjs';
import type { World } from '../../index';
import {
  expectOptionsObject,
  fail,
  reject,
  sortOf,
  WorldRecord,
  type Kind,
  type Outlet,
  type Write,
} from '../../internal';
import { recordWrites } from './recorder';
import type { UndoHistory, HistoryOptions } from './types';

/**
 * Starts recording a world for undo and redo. A step is one outermost write or batch, with what
 * subscribers write in answer. Undoing brings back the same entity and component objects.
 */
export function createHistory(world: World, options: HistoryOptions = {}): UndoHistory {
  const operation = 'create a history';
  const record = new WorldRecord(world, operation);
  expectOptionsObject(operation, options);
  const { limit = 100, include, exclude = [] } = options;
  if (!(limit >= 1 && Math.floor(limit) === limit))
    reject(operation, limit, 'a whole limit of at least 1, or Infinity');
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
  readonly version: number;
  /** Absent once a write went unrecorded: then no amount of undoing returns to what was saved. */
  readonly savedVersion?: number;
  readonly latest?: Activity;
}

/** A step, an undo or a redo that subscribers may still be answering. */
interface Activity {
  readonly round: number;
  /** The step that their writes join. Absent for an undo or a redo. */
  readonly step?: Step;
  /** Who called the undo or the redo, and so is not answering it. */
  readonly caller?: object;
  /** Whether the state streams have had their turn. */
  readonly isSettled?: boolean;
}

class WorldHistory implements UndoHistory {
  readonly canUndo$ = this.#follow(() => this.canUndo);
  readonly canRedo$ = this.#follow(() => this.canRedo);
  readonly isDirty$ = this.#follow(() => this.isDirty);
  readonly #world: World;
  readonly #record: WorldRecord;
  readonly #limit: number;
  readonly #followers = new Set<Outlet<boolean>>();
  readonly #ended$ = new ReplaySubject<void>(1);
  #outlet: Outlet<unknown> | undefined;
  readonly #steps = { undos: [] as Step[], redos: [] as Step[] };
  #isPaused = false;
  #state: State = { version: 0, savedVersion: 0 };
  #lastVersion = 0;
  /** While undoing or redoing: the writes that this makes, which are the opposite step. */
  #opposite: Write[] | undefined;

  constructor(world: World, record: WorldRecord, limit: number, covers: (kind: Kind) => boolean) {
    this.#world = world;
    this.#record = record;
    this.#limit = limit;
    record
      .stream((outlet) => {
        this.#outlet = outlet;
        outlet.refresh = () => this.#settle();
        recordWrites(record, world.resources, covers, outlet, (write) => this.#note(write));
      })
      .pipe(takeUntil(this.#ended$))
      .subscribe({ complete: () => this.dispose() });
  }

  get canUndo(): boolean {
    return this.#steps.undos.length > 0;
  }

  get canRedo(): boolean {
    return this.#steps.redos.length > 0;
  }

  get isDirty(): boolean {
    return this.#state.version !== this.#state.savedVersion;
  }

  get isPaused(): boolean {
    return this.#isPaused;
  }

  get isReplaying(): boolean {
    const { latest } = this.#state;
    const { round, caller } = this.#record;
    return latest?.round === round && !latest.step && !!caller && caller !== latest.caller;
  }

  undo(): boolean {
    return this.#go('undo', 'undos', 'redos');
  }

  redo(): boolean {
    return this.#go('redo', 'redos', 'undos');
  }

  pause(): void {
    this.#isPaused = true;
  }

  resume(): void {
    this.#isPaused = false;
  }

  markSaved(): void {
    this.#announce(() => ({ savedVersion: this.#state.version }));
  }

  clear(): void {
    this.#announce(() => {
      this.#forget('undos');
      this.#forget('redos');
      return {};
    });
  }

  dispose(): void {
    if (!this.#outlet) return;
    this.clear();
    this.#outlet = undefined;
    this.#ended$.next();
  }

  #note(write: Write): void {
    if (this.#opposite) return void this.#opposite.push(write);
    // What subscribers write in answer to an undo must not wipe out the redo.
    if (this.isReplaying) return;
    const { round } = this.#record;
    const { version, latest, savedVersion } = this.#state;
    if (this.#isPaused) {
      if (savedVersion !== undefined) this.#set({ savedVersion: undefined });
    } else if (latest?.step && latest.round === round) {
      this.#push(latest.step.writes, write);
    } else {
      const step = { writes: [write], version };
      const { undos } = this.#steps;
      this.#push(undos, step);
      if (undos.length > this.#limit) {
        const oldest = undos.shift()!;
        this.#outlet!.onRollback(() => undos.unshift(oldest));
      }
      this.#forget('redos');
      this.#set({ version: ++this.#lastVersion, latest: { round, step } });
    }
  }

  /** During a frame, state streams wait for its end. What they write then is an answer still. */
  #settle(): void {
    const { latest } = this.#state;
    if (!latest || latest.isSettled) return;
    const { round } = this.#record;
    this.#state = { ...this.#state, latest: { ...latest, round, isSettled: true } };
  }

  #go(name: string, from: 'undos' | 'redos', to: 'undos' | 'redos'): boolean {
    const outlet = this.#outlet;
    if (!outlet) fail('DISPOSED', name, 'the history is disposed', 'Create a new one');
    const steps = this.#steps[from];
    const step = steps.at(-1);
    if (!step) return false;
    const { round, caller } = this.#record;
    this.#record.transact(() => {
      const writes = (this.#opposite = []);
      try {
        this.#record.revert(step.writes, name);
      } finally {
        this.#opposite = undefined;
      }
      steps.pop();
      outlet.onRollback(() => steps.push(step));
      this.#push(this.#steps[to], { writes, version: this.#state.version });
      this.#set({ version: step.version, latest: { round, caller } });
    }, name);
    return true;
  }

  #push<T>(list: T[], item: T): void {
    list.push(item);
    this.#outlet!.onRollback(() => list.pop());
  }

  #forget(which: 'undos' | 'redos'): void {
    const steps = this.#steps[which];
    this.#steps[which] = [];
    this.#outlet!.onRollback(() => (this.#steps[which] = steps));
  }

  /** Makes a change that no write caused. It closes the open step. */
  #announce(change: () => Partial<State>): void {
    if (!this.#outlet) return;
    const latest = this.isReplaying ? this.#state.latest : undefined;
    this.#record.transact(() => this.#set({ ...change(), latest }));
  }

  #set(change: Partial<State>): void {
    const before = this.#state;
    this.#state = { ...before, ...change };
    this.#outlet?.onRollback(() => (this.#state = before));
    // An event makes sure of a delivery, even during a frame, and the end of that ends the round.
    this.#outlet?.emit(undefined);
    this.#outlet?.invalidate();
    for (const follower of this.#followers) follower.invalidate();
  }

  #follow(read: () => boolean): Observable<boolean> {
    return defer(() =>
      this.#record
        .stream<boolean>((outlet) => {
          let last = read();
          // The emptying of a disposed world is no step.
          outlet.refresh = () =>
            !this.#world.isDisposed && last !== read() && outlet.emit((last = !last));
          this.#followers.add(outlet);
          outlet.own(() => this.#followers.delete(outlet));
          outlet.subscriber.next(last);
        })
        .pipe(takeUntil(this.#ended$)),
    );
  }
}
