import {
  debounceTime,
  exhaustMap,
  merge,
  startWith,
  Subject,
  Subscription,
  take,
  takeUntil,
  timer,
  type SchedulerLike,
} from 'rxjs';
import { RxWorldError, type World } from '../../../index';
import type { WorldInternals } from '../../../internal';
import type { TypeTable } from '../../codec';
import { UnsavedChanges } from './unsaved-changes';
import { andThen } from './maybe-promise';
import { pageHidden$, otherSaves$ } from './page';
import type { Slot } from './slot';
import { StatusStream } from './status-stream';
import { StoredPart } from './stored-part';
import { Synchronizer } from './synchronizer';
import type { Autosave, AutosaveStatus, RestoreResult } from './types';

/** An autosave without the methods for `using`. */
export type AutosaveMembers = Omit<Autosave, symbol>;

interface Setup {
  readonly world: World;
  readonly internals: WorldInternals;
  readonly typeTable: TypeTable;
  readonly slot: Slot;
  readonly debounceMs: number;
  readonly maxWaitMs: number;
  readonly scheduler: SchedulerLike;
}

const LOADING = { state: 'loading' } as const;
const PENDING = { state: 'pending' } as const;
const SAVING = { state: 'saving' } as const;
const SAVED = { state: 'saved' } as const;
const OFF = { state: 'off' } as const;

/** A world that changes during every write would keep a flush writing for ever. */
const MAX_WRITES_PER_FLUSH = 3;

/** Restores a world, and then decides when it is saved. */
export class Saver implements AutosaveMembers {
  readonly ready: Promise<RestoreResult>;
  readonly #statusStream = new StatusStream({
    read: () => this.status,
    isFinished: () => this.#subscription.closed && !this.#synchronizer.isBusy,
  });
  readonly status$ = this.#statusStream.status$;
  readonly #world: World;
  readonly #part: StoredPart;
  readonly #changes: UnsavedChanges;
  readonly #synchronizer: Synchronizer;
  readonly #subscription = new Subscription();
  readonly #changed$ = new Subject<void>();
  /** Emits when the save that was scheduled is no longer needed. */
  readonly #saveCancelled$ = new Subject<void>();
  #resolveReady!: (result: RestoreResult) => void;
  /** The status, until the storage has answered. */
  #startStatus: AutosaveStatus | undefined = LOADING;
  #isPending = false;
  /** Whether another tab may have saved while this autosave was loading. */
  #hasMissedSave = false;
  #lastWrite = Promise.resolve(false);

  constructor({ world, internals, typeTable, slot, debounceMs, maxWaitMs, scheduler }: Setup) {
    this.ready = new Promise((resolve) => {
      this.#resolveReady = resolve;
    });
    this.#world = world;
    this.#part = new StoredPart(world, internals, typeTable, slot.key);
    this.#changes = new UnsavedChanges({ world, internals, typeTable, part: this.#part });
    this.#synchronizer = new Synchronizer({
      slot,
      part: this.#part,
      changes: this.#changes,
      isStopped: () => this.#subscription.closed,
      onRestored: () => this.#cancelScheduledSave(),
      onStatusChange: () => this.#statusStream.refresh(),
    });
    const quiet$ = this.#changed$.pipe(startWith(undefined), debounceTime(debounceMs, scheduler));
    const wait$ = merge(quiet$, timer(maxWaitMs, scheduler)).pipe(
      take(1),
      takeUntil(this.#saveCancelled$),
    );
    const due$ = this.#changed$.pipe(exhaustMap(() => wait$));
    const subscription = this.#subscription;
    subscription.add(
      due$.subscribe(() => {
        void this.#write();
      }),
    );
    subscription.add(pageHidden$().subscribe(() => this.#saveBeforeClose()));
    subscription.add(
      otherSaves$(slot.key, this.#synchronizer.stored.id).subscribe(() => this.#loadOtherSave()),
    );
    subscription.add(
      this.#changes.unsaved$.subscribe({
        next: () => this.#scheduleSave(),
        complete: () => this.#stopWithoutSaving(),
      }),
    );
    subscription.add(
      internals.beforeDispose(() => {
        void this.dispose();
      }),
    );
    this.#statusStream.refresh();
    void andThen(this.#synchronizer.open(), (result) => this.#finishLoading(result));
  }

  get status(): AutosaveStatus {
    const { problem, isWriting } = this.#synchronizer;
    if (this.#startStatus) return this.#startStatus;
    if (problem) return problem;
    if (isWriting) return SAVING;
    return this.#isPending ? PENDING : SAVED;
  }

  get #isLoading(): boolean {
    return this.#startStatus === LOADING;
  }

  get #isRunning(): boolean {
    return !this.#startStatus && !this.#subscription.closed && !this.#world.isDisposed;
  }

  get #mayWrite(): boolean {
    return this.#isRunning && this.#synchronizer.problem?.state !== 'unreadable';
  }

  async flush(): Promise<boolean> {
    if (this.#isLoading) await this.ready;
    return this.#writeUntilSaved(this.#write());
  }

  async overwrite(): Promise<boolean> {
    if (this.#isLoading) await this.ready;
    if (!this.#isRunning) return false;
    this.#cancelScheduledSave();
    return this.#writeUntilSaved(this.#synchronizer.overwrite());
  }

  async reload(): Promise<boolean> {
    if (this.#isLoading) await this.ready;
    return this.#isRunning && this.#synchronizer.reload();
  }

  async clear(): Promise<boolean> {
    if (this.#isLoading) await this.ready;
    this.#cancelScheduledSave();
    return this.#synchronizer.clear();
  }

  dispose(): Promise<boolean> {
    if (this.#subscription.closed) return this.#lastWrite;
    if (!this.#mayWrite) {
      this.#stopWithoutSaving();
      return this.#lastWrite;
    }
    const synchronizer = this.#synchronizer;
    // A save that was cleared is not written again, unless the world has changed since.
    const staysEmpty = !synchronizer.hasSave && !synchronizer.hasUnsavedChanges;
    this.#subscription.unsubscribe();
    this.#cancelScheduledSave();
    this.#lastWrite = staysEmpty ? Promise.resolve(this.#part.isEmpty) : synchronizer.write();
    synchronizer.keepForRecovery();
    this.#statusStream.refresh();
    return this.#lastWrite;
  }

  /** Waits for a write, and writes again for as long as the world changes during the write. */
  async #writeUntilSaved(firstWrite: Promise<boolean>): Promise<boolean> {
    let isStored = await firstWrite;
    for (let writes = 1; isStored; writes++) {
      if (this.#subscription.closed) return this.#lastWrite;
      if (this.status === SAVED && this.#synchronizer.isSaved) return true;
      if (writes === MAX_WRITES_PER_FLUSH) return false;
      isStored = await this.#write();
    }
    return false;
  }

  #finishLoading(result: RestoreResult): void {
    if (!this.#isLoading) return;
    this.#startStatus = result === 'off' ? OFF : undefined;
    this.#resolveReady(result);
    if (result === 'empty' && !this.#part.isEmpty) this.#scheduleSave();
    if (this.#hasMissedSave) this.#loadOtherSave();
    this.#statusStream.refresh();
  }

  #scheduleSave(): void {
    if (!this.#isRunning) return;
    this.#isPending = true;
    if (this.#mayWrite) this.#changed$.next();
    this.#statusStream.refresh();
  }

  #loadOtherSave(): void {
    this.#hasMissedSave = this.#isLoading;
    if (this.#mayWrite)
      this.#synchronizer.loadOtherSave(() => {
        void this.#write();
      });
  }

  #saveBeforeClose(): void {
    if (!this.#mayWrite) return;
    // `hasUnsavedChanges` serializes the world, and a closing page has little time.
    if (!this.#isPending && !this.#synchronizer.hasUnsavedChanges) return;
    void this.#write();
    this.#synchronizer.keepForRecovery();
  }

  #write(): Promise<boolean> {
    if (!this.#mayWrite) return Promise.resolve(false);
    this.#cancelScheduledSave();
    return this.#synchronizer.write();
  }

  /** Notes that the changes so far need no further save. */
  #cancelScheduledSave(): void {
    this.#isPending = false;
    this.#changes.markSaved();
    this.#saveCancelled$.next();
  }

  /** Stops without a last save: the world is disposed, or writing is not allowed. */
  #stopWithoutSaving(): void {
    if (this.#isPending && this.status.state !== 'unreadable') {
      const message =
        'Cannot save the last changes: the world was disposed first. Dispose the autosave before its world.';
      const error = new RxWorldError('WORLD_DISPOSED', message);
      this.#synchronizer.report({ state: 'failed', error });
    }
    this.#subscription.unsubscribe();
    this.#finishLoading('off');
    this.#statusStream.refresh();
  }
}
