import { defer, ReplaySubject, takeUntil, type Observable } from 'rxjs';
import type { World } from '../../../index';
import {
  fail,
  type Kind,
  type StreamOutput,
  type WorldInternals,
  type Write,
} from '../../../internal';
import { recordWrites } from './recorder';
import { RemoteWrites, type TimedWrite } from './remote-writes';
import { revertStep } from './revert-step';
import type { UndoHistory } from './types';

/** What one undo or redo reverts. */
interface Step {
  readonly writes: TimedWrite[];
  /** Numbers the state of the world that reverting the writes leads to. */
  readonly version: number;
}

/** Replaced, never changed, so that it can be put back if a transaction fails. */
interface State {
  readonly version: number;
  /** Absent once a write went unrecorded: then no amount of undoing returns to what was saved. */
  readonly savedVersion?: number;
  readonly latest?: Activity;
  /** Present between `beginStep` and `endStep`. Its step is absent until the first write. */
  readonly group?: { readonly step?: Step };
}

/** A step, an undo or a redo that subscribers may still be answering. */
interface Activity {
  readonly round: number;
  /** The step that their writes join. Absent for an undo or a redo. */
  readonly step?: Step;
  /** Who called the undo or the redo, and so is not answering it. Weak, as it may hold entities. */
  readonly callers?: WeakSet<object>;
  /** Whether the state streams have had their turn. */
  readonly isSettled?: boolean;
}

/** The history that `createHistory` gives. */
export class WorldHistory implements UndoHistory {
  readonly canUndo$ = this.#follow(() => this.canUndo);
  readonly canRedo$ = this.#follow(() => this.canRedo);
  readonly isDirty$ = this.#follow(() => this.isDirty);
  readonly #world: World;
  readonly #record: WorldInternals;
  readonly #limit: number;
  readonly #followers = new Set<StreamOutput<boolean>>();
  readonly #ended$ = new ReplaySubject<void>(1);
  #output: StreamOutput<unknown> | undefined;
  readonly #steps = { undos: [] as Step[], redos: [] as Step[] };
  #remoteWrites!: RemoteWrites;
  #isPaused = false;
  #state: State = { version: 0, savedVersion: 0 };
  #lastVersion = 0;
  /** While undoing or redoing: the writes that this makes, which are the opposite step. */
  #opposite: TimedWrite[] | undefined;

  constructor(
    world: World,
    record: WorldInternals,
    limit: number,
    covers: (kind: Kind) => boolean,
  ) {
    this.#world = world;
    this.#record = record;
    this.#limit = limit;
    record
      .stream((output) => {
        this.#output = output;
        output.refresh = () => this.#settle();
        this.#remoteWrites = new RemoteWrites(record, covers, output);
        output.addTeardown(
          record.listenToRemoteRemovals((entity) => this.#remoteWrites.noteEnterOrLeave(entity)),
        );
        recordWrites(record, world.resources, covers, output, (write) => this.#note(write));
      })
      .pipe(takeUntil(this.#ended$))
      .subscribe({ complete: () => this.dispose() });
  }

  /** Vue's `reactive` wraps no object that has a tag of its own. A proxy would hide private fields. */
  get [Symbol.toStringTag](): string {
    return 'UndoHistory';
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
    return latest?.round === round && !latest.step && !!caller && !latest.callers?.has(caller);
  }

  undo(): boolean {
    return this.#go('undo', 'undos', 'redos');
  }

  redo(): boolean {
    return this.#go('redo', 'redos', 'undos');
  }

  beginStep(): void {
    this.#announce(() => ({ group: {} }));
  }

  endStep(): void {
    // The activity stays open, so that the answers to the last write still join the step.
    if (this.#state.group) this.#record.transact(() => this.#set({ group: undefined }));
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
      return { group: this.#state.group && {} };
    });
  }

  dispose(): void {
    if (!this.#output) return;
    this.endStep();
    this.clear();
    this.#output = undefined;
    this.#ended$.next();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #note(write: Write): void {
    const { time } = this.#remoteWrites;
    if (this.#opposite) {
      this.#opposite.push({ write, time });
    } else if (this.#record.isRemote) {
      if (this.canUndo || this.canRedo) this.#remoteWrites.note(write);
    } else if (!this.isReplaying) {
      // What subscribers write in answer to an undo must not wipe out the redo.
      this.#noteLocal({ write, time });
    }
  }

  #noteLocal(write: TimedWrite): void {
    const { round } = this.#record;
    const { latest, group, savedVersion } = this.#state;
    if (this.#isPaused) {
      if (savedVersion !== undefined) this.#set({ savedVersion: undefined });
    } else if (latest?.step && latest.round === round) {
      this.#push(latest.step.writes, write);
    } else {
      const step = group?.step ?? this.#addStep();
      this.#push(step.writes, write);
      this.#set({
        version: ++this.#lastVersion,
        latest: { round, step },
        group: group && { step },
      });
    }
  }

  #addStep(): Step {
    const step: Step = { writes: [], version: this.#state.version };
    const { undos } = this.#steps;
    this.#push(undos, step);
    if (undos.length > this.#limit) {
      const oldest = undos.shift()!;
      this.#output!.onRollback(() => undos.unshift(oldest));
    }
    this.#forget('redos');
    return step;
  }

  /** During a frame, state streams wait for its end. What they write then is an answer still. */
  #settle(): void {
    const { latest } = this.#state;
    if (!latest || latest.isSettled) return;
    const { round } = this.#record;
    this.#state = { ...this.#state, latest: { ...latest, round, isSettled: true } };
  }

  #go(name: string, from: 'undos' | 'redos', to: 'undos' | 'redos'): boolean {
    const output = this.#output;
    if (!output) fail('DISPOSED', name, 'the history is disposed', 'Create a new one');
    const steps = this.#steps[from];
    if (steps.length === 0) return false;
    const { round, caller } = this.#record;
    const latest = { round, callers: new WeakSet(caller ? [caller] : []) };
    this.#record.transact(() => {
      const { version, group } = this.#state;
      let writes: TimedWrite[] = [];
      while (writes.length === 0 && steps.length > 0) {
        const step = steps.pop()!;
        output.onRollback(() => steps.push(step));
        writes = this.#revert(step, name);
        this.#set({ version: step.version, latest, group: group && {} });
      }
      if (writes.length > 0) this.#push(this.#steps[to], { writes, version });
    }, name);
    return true;
  }

  /** Reverts what still applies of a step, and returns the writes that this made. */
  #revert(step: Step, name: string): TimedWrite[] {
    const opposite: TimedWrite[] = [];
    this.#opposite = opposite;
    try {
      const reversal = { name, writes: step.writes, opposite };
      const keepsLocalData = revertStep(this.#record, this.#remoteWrites, reversal);
      // With that data in the world, no other step leads back to what was saved.
      if (keepsLocalData) this.#set({ savedVersion: undefined });
      return opposite;
    } finally {
      this.#opposite = undefined;
    }
  }

  #push<T>(list: T[], item: T): void {
    list.push(item);
    this.#output!.onRollback(() => list.pop());
  }

  #forget(which: 'undos' | 'redos'): void {
    const steps = this.#steps[which];
    this.#steps[which] = [];
    this.#output!.onRollback(() => (this.#steps[which] = steps));
  }

  /** Makes a change that no write caused. It closes the open step. */
  #announce(change: () => Partial<State>): void {
    if (!this.#output) return;
    const latest = this.isReplaying ? this.#state.latest : undefined;
    this.#record.transact(() => this.#set({ ...change(), latest }));
  }

  #set(change: Partial<State>): void {
    const before = this.#state;
    this.#state = { ...before, ...change };
    this.#output?.onRollback(() => (this.#state = before));
    // An event makes sure of a delivery, even during a frame, and the end of that ends the round.
    this.#output?.emit(undefined);
    this.#output?.invalidate();
    for (const follower of this.#followers) follower.invalidate();
  }

  #follow(read: () => boolean): Observable<boolean> {
    return defer(() =>
      this.#record
        .stream<boolean>((output) => {
          let last = read();
          // The emptying of a disposed world is no step.
          output.refresh = () =>
            !this.#world.isDisposed && last !== read() && output.emit((last = !last));
          this.#followers.add(output);
          output.addTeardown(() => this.#followers.delete(output));
          output.subscriber.next(last);
        })
        .pipe(takeUntil(this.#ended$)),
    );
  }
}
