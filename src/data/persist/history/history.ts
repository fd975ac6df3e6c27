import { defer, ReplaySubject, takeUntil, type Observable } from 'rxjs';
import type { World } from '../../../index';
import {
  fail,
  RevertibleList,
  RevertibleValue,
  type Kind,
  type StreamOutput,
  type WorldInternals,
  type Write,
} from '../../../internal';
import type { HistoryState, Step } from './history-state';
import { RemoteWrites, type TimedWrite } from './remote-writes';
import { revertStep } from './revert-step';
import { listenToRevertibleWrites } from './revertible-writes';
import { StepStack } from './step-stack';
import type { UndoHistory } from './types';

interface Options {
  readonly world: World;
  readonly internals: WorldInternals;
  /** How many steps can be undone. */
  readonly limit: number;
  /** Whether the history records a kind of component or link. */
  readonly isRecorded: (kind: Kind) => boolean;
}

/** The history that `createHistory` gives. A failed transaction puts its steps and state back. */
export class WorldHistory implements UndoHistory {
  readonly canUndo$ = this.#stateStream(() => this.canUndo);
  readonly canRedo$ = this.#stateStream(() => this.canRedo);
  readonly isDirty$ = this.#stateStream(() => this.isDirty);
  readonly #world: World;
  readonly #internals: WorldInternals;
  readonly #limit: number;
  readonly #stateListeners = new Set<() => void>();
  readonly #disposed$ = new ReplaySubject<void>(1);
  // `#connect` sets these six while the constructor runs.
  #output!: StreamOutput<void>;
  #undoStack!: StepStack;
  #redoStack!: StepStack;
  #state!: RevertibleValue<HistoryState>;
  #remoteWrites!: RemoteWrites;
  /** What the state streams were last told of. */
  #announcedFlags!: RevertibleValue<string>;
  #isPaused = false;
  #isDisposed = false;
  #highestVersion = 0;
  /** Present during an undo or a redo: collects its writes, which become the inverse step. */
  #inverseWrites: RevertibleList<TimedWrite> | undefined;

  constructor({ world, internals, limit, isRecorded }: Options) {
    this.#world = world;
    this.#internals = internals;
    this.#limit = limit;
    internals
      .stream<void>((output) => this.#connect(output, isRecorded))
      .pipe(takeUntil(this.#disposed$))
      .subscribe({ complete: () => this.dispose() });
  }

  /** Vue's `reactive` wraps no object that has a tag of its own. A proxy would hide private fields. */
  get [Symbol.toStringTag](): string {
    return 'UndoHistory';
  }

  get canUndo(): boolean {
    return this.#undoStack.length > 0;
  }

  get canRedo(): boolean {
    return this.#redoStack.length > 0;
  }

  get isDirty(): boolean {
    const { version, savedVersion } = this.#state.value;
    return version !== savedVersion;
  }

  get isPaused(): boolean {
    return this.#isPaused;
  }

  get isReplaying(): boolean {
    const { lastAction } = this.#state.value;
    const { round, caller } = this.#internals;
    const followsUndoOrRedo = lastAction?.round === round && !lastAction.step;
    return followsUndoOrRedo && !!caller && !lastAction.callers?.has(caller);
  }

  undo(): boolean {
    return this.#revertLastStep('undo', { from: this.#undoStack, to: this.#redoStack });
  }

  redo(): boolean {
    return this.#revertLastStep('redo', { from: this.#redoStack, to: this.#undoStack });
  }

  beginStep(): void {
    this.#closeStepAndUpdate(() => ({ group: {} }));
  }

  endStep(): void {
    if (!this.#state.value.group) return;
    // `lastAction` stays, so that subscribers' reactions to the last write still join the step.
    this.#internals.transact(() => this.#updateState({ group: undefined }));
  }

  pause(): void {
    this.#isPaused = true;
  }

  resume(): void {
    this.#isPaused = false;
  }

  markSaved(): void {
    this.#closeStepAndUpdate(({ version }) => ({ savedVersion: version }));
  }

  clear(): void {
    this.#closeStepAndUpdate(({ group }) => {
      this.#undoStack.clear();
      this.#redoStack.clear();
      return { group: group && {} };
    });
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.endStep();
    this.clear();
    this.#isDisposed = true;
    this.#disposed$.next();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #connect(output: StreamOutput<void>, isRecorded: (kind: Kind) => boolean): void {
    const internals = this.#internals;
    const { resources } = this.#world;
    const context = { internals, isRecorded, scope: output };
    this.#output = output;
    this.#undoStack = new StepStack(output);
    this.#redoStack = new StepStack(output);
    this.#state = new RevertibleValue<HistoryState>(output, { version: 0, savedVersion: 0 });
    this.#remoteWrites = new RemoteWrites(context);
    this.#announcedFlags = new RevertibleValue(output, this.#describeFlags());
    output.refresh = () => this.#extendLastAction();
    output.addTeardown(
      internals.listenToRemoteRemovals((entity) => this.#remoteWrites.recordEnterOrLeave(entity)),
      ...listenToRevertibleWrites(context, resources, (write) => this.#recordWrite(write)),
    );
  }

  #recordWrite(write: Write): void {
    const { time } = this.#remoteWrites;
    if (this.#inverseWrites) {
      this.#inverseWrites.push({ write, time });
    } else if (this.#internals.isRemote) {
      if (this.canUndo || this.canRedo) this.#remoteWrites.recordWrite(write);
    } else if (!this.isReplaying) {
      // Subscribers' reactions to an undo make no step, because a step clears the redo stack.
      this.#recordLocalWrite({ write, time });
    }
  }

  #recordLocalWrite(write: TimedWrite): void {
    const { round } = this.#internals;
    const { lastAction, group, savedVersion } = this.#state.value;
    if (this.#isPaused) {
      if (savedVersion !== undefined) this.#updateState({ savedVersion: undefined });
    } else if (lastAction?.step && lastAction.round === round) {
      lastAction.step.writes.push(write);
    } else {
      const step = group?.step ?? this.#addStep();
      step.writes.push(write);
      this.#highestVersion++;
      this.#updateState({
        version: this.#highestVersion,
        lastAction: { round, step },
        group: group && { step },
      });
    }
  }

  #addStep(): Step {
    const { version } = this.#state.value;
    const step: Step = { writes: new RevertibleList(this.#output), version };
    this.#undoStack.push(step);
    if (this.#undoStack.length > this.#limit) this.#undoStack.dropOldest();
    this.#redoStack.clear();
    return step;
  }

  /**
   * During a frame, state streams emit at its end, in a later round. Moves the last action to that
   * round, so that the writes of their subscribers count as reactions too.
   */
  #extendLastAction(): void {
    const state = this.#state.value;
    if (!state.lastAction || state.lastAction.haveStateStreamsEmitted) return;
    const { round } = this.#internals;
    const lastAction = { ...state.lastAction, round, haveStateStreamsEmitted: true };
    this.#state.value = { ...state, lastAction };
  }

  /** Pops steps until one still applies, and pushes its inverse onto the other stack. */
  #revertLastStep(
    operation: 'undo' | 'redo',
    { from, to }: Record<'from' | 'to', StepStack>,
  ): boolean {
    if (this.#isDisposed)
      fail('DISPOSED', operation, 'the history is disposed', 'Create a new one');
    if (from.length === 0) return false;
    const { round, caller } = this.#internals;
    const lastAction = { round, callers: new WeakSet(caller ? [caller] : []) };
    this.#internals.transact(() => {
      const { version, group } = this.#state.value;
      const inverseWrites = new RevertibleList<TimedWrite>(this.#output);
      while (inverseWrites.length === 0 && from.length > 0) {
        const step = from.pop();
        this.#revert(step, operation, inverseWrites);
        this.#updateState({ version: step.version, lastAction, group: group && {} });
      }
      if (inverseWrites.length > 0) to.push({ writes: inverseWrites, version });
      this.#invalidateStateStreams();
    }, operation);
    return true;
  }

  /** Reverts what still applies of a step, and adds the writes that this makes to `inverseWrites`. */
  #revert(step: Step, operation: string, inverseWrites: RevertibleList<TimedWrite>): void {
    this.#inverseWrites = inverseWrites;
    try {
      const reversal = { operation, writes: step.writes.items, inverseWrites };
      const keepsLocalData = this.#internals.writeBase(() =>
        revertStep(this.#internals, this.#remoteWrites, reversal),
      );
      // With data of the step left in the world, no other step leads back to what was saved.
      if (keepsLocalData) this.#updateState({ savedVersion: undefined });
    } finally {
      this.#inverseWrites = undefined;
    }
  }

  /** Makes a change of state that no write caused. Later writes do not join the last step. */
  #closeStepAndUpdate(change: (state: HistoryState) => Partial<HistoryState>): void {
    if (this.#isDisposed) return;
    const lastAction = this.isReplaying ? this.#state.value.lastAction : undefined;
    this.#internals.transact(() => this.#updateState({ ...change(this.#state.value), lastAction }));
  }

  #updateState(change: Partial<HistoryState>): void {
    this.#state.value = { ...this.#state.value, ...change };
    // An event forces a delivery, even during a frame, and the round ends with that delivery.
    this.#output.emit();
    this.#output.invalidate();
    this.#invalidateStateStreams();
  }

  /** Most steps change none of the three flags, and then cost nothing for the flags' subscribers. */
  #invalidateStateStreams(): void {
    const flags = this.#describeFlags();
    if (flags === this.#announcedFlags.value) return;
    this.#announcedFlags.value = flags;
    const invalidateAll = (): void => this.#stateListeners.forEach((invalidate) => invalidate());
    invalidateAll();
    // A subscriber that joins later in a transaction sees flags that a rollback changes again.
    this.#output.onRollback(invalidateAll);
  }

  #describeFlags(): string {
    return `${this.canUndo} ${this.canRedo} ${this.isDirty}`;
  }

  #stateStream(read: () => boolean): Observable<boolean> {
    const listen = (invalidate: () => void): (() => void)[] => {
      this.#stateListeners.add(invalidate);
      return [() => this.#stateListeners.delete(invalidate)];
    };
    // Disposing the world removes its entities, which must not show as a step.
    const equals = (last: boolean, next: boolean): boolean =>
      last === next || this.#world.isDisposed;
    // Deferred, because the streams are created before the constructor has set the fields.
    return defer(() =>
      this.#internals.stateStream({ read, listen, equals }).pipe(takeUntil(this.#disposed$)),
    );
  }
}
