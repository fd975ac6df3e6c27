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
import { Changes } from './changes';
import { andThen } from './eventual';
import { hides$, otherSaves$ } from './page';
import type { Slot } from './slot';
import { StatusFeed } from './status-feed';
import { StoredPart } from './stored-part';
import { Synchronizer } from './synchronizer';
import type { Autosave, AutosaveStatus, RestoreResult } from './types';

/** An autosave without the methods for `using`. */
export type AutosaveMembers = Omit<Autosave, symbol>;

interface Setup {
  readonly world: World;
  readonly record: WorldInternals;
  readonly catalogue: TypeTable;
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
  readonly #feed = new StatusFeed(
    () => this.status,
    () => this.#subscription.closed && !this.#synchronizer.isBusy,
  );
  readonly status$ = this.#feed.status$;
  readonly #world: World;
  readonly #part: StoredPart;
  readonly #changes: Changes;
  readonly #synchronizer: Synchronizer;
  readonly #subscription = new Subscription();
  readonly #changed$ = new Subject<void>();
  readonly #taken$ = new Subject<void>();
  #resolveReady!: (result: RestoreResult) => void;
  /** The status, until the storage has answered. */
  #startStatus: AutosaveStatus | undefined = LOADING;
  #isPending = false;
  #hasMissedSave = false;
  #lastWrite = Promise.resolve(false);

  constructor({ world, record, catalogue, slot, debounceMs, maxWaitMs, scheduler }: Setup) {
    this.ready = new Promise((resolve) => (this.#resolveReady = resolve));
    this.#world = world;
    this.#part = new StoredPart(world, record, catalogue, slot.key);
    this.#changes = new Changes(world, record, catalogue, this.#part);
    this.#synchronizer = new Synchronizer({
      slot,
      part: this.#part,
      changes: this.#changes,
      isStopped: () => this.#subscription.closed,
      restored: () => this.#endWait(),
      changed: () => this.#feed.refresh(),
    });
    const quiet$ = this.#changed$.pipe(startWith(undefined), debounceTime(debounceMs, scheduler));
    const wait$ = merge(quiet$, timer(maxWaitMs, scheduler)).pipe(take(1), takeUntil(this.#taken$));
    const due$ = this.#changed$.pipe(exhaustMap(() => wait$));
    const subscription = this.#subscription;
    subscription.add(due$.subscribe(() => void this.#write()));
    subscription.add(hides$().subscribe(() => this.#saveBeforeClose()));
    subscription.add(
      otherSaves$(slot.key, this.#synchronizer.stored.id).subscribe(() => this.#follow()),
    );
    subscription.add(
      this.#changes.unsaved$.subscribe({
        next: () => this.#schedule(),
        complete: () => this.#abandon(),
      }),
    );
    subscription.add(record.beforeDispose(() => void this.dispose()));
    this.#feed.refresh();
    void andThen(this.#synchronizer.open(), (result) => this.#open(result));
  }

  get status(): AutosaveStatus {
    const { problem, isWriting } = this.#synchronizer;
    return this.#startStatus ?? problem ?? (isWriting ? SAVING : this.#isPending ? PENDING : SAVED);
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
    return this.#catchUp(this.#write());
  }

  async overwrite(): Promise<boolean> {
    if (this.#isLoading) await this.ready;
    if (!this.#isRunning) return false;
    this.#endWait();
    return this.#catchUp(this.#synchronizer.overwrite());
  }

  async reload(): Promise<boolean> {
    if (this.#isLoading) await this.ready;
    return this.#isRunning && this.#synchronizer.reload();
  }

  async clear(): Promise<boolean> {
    if (this.#isLoading) await this.ready;
    this.#endWait();
    return this.#synchronizer.clear();
  }

  dispose(): Promise<boolean> {
    if (this.#subscription.closed) return this.#lastWrite;
    if (!this.#mayWrite) {
      this.#abandon();
      return this.#lastWrite;
    }
    const synchronizer = this.#synchronizer;
    // A save that was cleared stays away, unless the world has changed since.
    const staysEmpty = !synchronizer.hasSave && !synchronizer.hasOwnWork;
    this.#subscription.unsubscribe();
    this.#endWait();
    this.#lastWrite = staysEmpty ? Promise.resolve(this.#part.isEmpty) : synchronizer.write();
    synchronizer.keepForRecovery();
    this.#feed.refresh();
    return this.#lastWrite;
  }

  /** Follows a write with others for as long as the world changes meanwhile. */
  async #catchUp(firstWrite: Promise<boolean>): Promise<boolean> {
    let isStored = await firstWrite;
    for (let writes = 1; isStored; writes++) {
      if (this.#subscription.closed) return this.#lastWrite;
      if (this.status === SAVED && this.#synchronizer.isSaved) return true;
      if (writes === MAX_WRITES_PER_FLUSH) return false;
      isStored = await this.#write();
    }
    return false;
  }

  /** Ends the loading. */
  #open(result: RestoreResult): void {
    if (!this.#isLoading) return;
    this.#startStatus = result === 'off' ? OFF : undefined;
    this.#resolveReady(result);
    if (result === 'empty' && !this.#part.isEmpty) this.#schedule();
    if (this.#hasMissedSave) this.#follow();
    this.#feed.refresh();
  }

  #schedule(): void {
    if (!this.#isRunning) return;
    this.#isPending = true;
    if (this.#mayWrite) this.#changed$.next();
    this.#feed.refresh();
  }

  #follow(): void {
    this.#hasMissedSave = this.#isLoading;
    if (this.#mayWrite) this.#synchronizer.follow(() => void this.#write());
  }

  #saveBeforeClose(): void {
    if (!this.#mayWrite) return;
    // `hasOwnWork` serializes the world, and a closing page has little time.
    if (!this.#isPending && !this.#synchronizer.hasOwnWork) return;
    void this.#write();
    this.#synchronizer.keepForRecovery();
  }

  #write(): Promise<boolean> {
    if (!this.#mayWrite) return Promise.resolve(false);
    this.#endWait();
    return this.#synchronizer.write();
  }

  /** Notes that the changes so far need no further save. */
  #endWait(): void {
    this.#isPending = false;
    this.#changes.markSaved();
    this.#taken$.next();
  }

  /** Stops without a last save: there is no world left to save, or no leave to write. */
  #abandon(): void {
    if (this.#isPending && this.status.state !== 'unreadable') {
      const message =
        'Cannot save the last changes: the world was disposed first. Dispose the autosave before its world.';
      const error = new RxWorldError('WORLD_DISPOSED', message);
      this.#synchronizer.report({ state: 'failed', error });
    }
    this.#subscription.unsubscribe();
    this.#open('off');
    this.#feed.refresh();
  }
}
