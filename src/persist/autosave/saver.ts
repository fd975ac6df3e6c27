import {
  debounceTime,
  EMPTY,
  exhaustMap,
  filter,
  fromEvent,
  merge,
  startWith,
  Subject,
  Subscription,
  take,
  takeUntil,
  timer,
  type Observable,
  type SchedulerLike,
} from 'rxjs';
import { RxWorldError, type World } from '../../index';
import type { WorldRecord } from '../../internal';
import { load, save, type SaveInput } from '../saving';
import type { Catalogue } from '../saving/registry';
import { Changes } from './changes';
import { attempt, type Slot } from './slot';
import { StatusFeed } from './status-feed';
import type { Autosave, AutosaveStatus, RestoreResult } from './types';
import { Writer } from './writer';

interface Setup {
  readonly world: World;
  readonly record: WorldRecord;
  readonly catalogue: Catalogue;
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

/** Restores a world, and then decides when it is saved. */
export class Saver implements Autosave {
  readonly ready: Promise<RestoreResult>;
  readonly #feed = new StatusFeed(
    () => this.status,
    () => this.#subscription.closed && !this.#writer.isBusy,
  );
  readonly status$ = this.#feed.status$;
  readonly #setup: Setup;
  readonly #changes: Changes;
  readonly #writer: Writer;
  readonly #subscription = new Subscription();
  readonly #changed$ = new Subject<void>();
  readonly #taken$ = new Subject<void>();
  #resolveReady!: (result: RestoreResult) => void;
  /** Why nothing may be written, if that is so. */
  #bar: AutosaveStatus | undefined = LOADING;
  #isPending = false;
  #lastWrite = Promise.resolve(false);

  constructor(setup: Setup) {
    const { world, record, catalogue, slot, debounceMs, maxWaitMs, scheduler } = (this.#setup =
      setup);
    this.ready = new Promise((resolve) => (this.#resolveReady = resolve));
    this.#writer = new Writer(slot, () => this.#feed.refresh());
    this.#changes = new Changes(world, record, catalogue);
    const quiet$ = this.#changed$.pipe(startWith(undefined), debounceTime(debounceMs, scheduler));
    const wait$ = merge(quiet$, timer(maxWaitMs, scheduler)).pipe(take(1), takeUntil(this.#taken$));
    const due$ = this.#changed$.pipe(exhaustMap(() => wait$));
    this.#subscription.add(merge(due$, hides$()).subscribe(() => void this.flush()));
    this.#subscription.add(
      this.#changes.unsaved$.subscribe({
        next: () => this.#schedule(),
        complete: () => this.#abandon(),
      }),
    );
    this.#subscription.add(record.beforeDispose(() => void this.dispose()));
    this.#feed.refresh();
    attempt(
      () => slot.read(),
      (stored) => this.#restore(stored),
      (error) => this.#open('unreadable', { state: 'unreadable', error, text: undefined }),
    );
  }

  get status(): AutosaveStatus {
    const { failure, isBusy } = this.#writer;
    return this.#bar ?? failure ?? (isBusy ? SAVING : this.#isPending ? PENDING : SAVED);
  }

  flush(): Promise<boolean> {
    if (this.#bar === LOADING) return this.ready.then(() => this.flush());
    if (this.#bar || this.#setup.world.isDisposed) return Promise.resolve(false);
    return this.#subscription.closed ? Promise.resolve(false) : this.#write();
  }

  overwrite(): Promise<boolean> {
    if (this.#bar === LOADING) return this.ready.then(() => this.overwrite());
    if (!this.#subscription.closed) this.#bar = undefined;
    return this.flush();
  }

  dispose(): Promise<boolean> {
    if (!this.#subscription.closed) {
      if (this.#bar || this.#setup.world.isDisposed) this.#abandon();
      else {
        this.#lastWrite = this.#write();
        this.#stop();
      }
    }
    return this.#lastWrite;
  }

  #restore(stored: unknown): void {
    const { world, record, catalogue } = this.#setup;
    if (this.#bar !== LOADING) return;
    const isEmpty = stored === null || stored === undefined;
    try {
      if (!isEmpty) load(world, catalogue, stored as SaveInput);
    } catch (error) {
      const text = typeof stored === 'string' ? stored : undefined;
      return this.#open('unreadable', { state: 'unreadable', error, text });
    }
    this.#changes.markSaved();
    this.#isPending =
      isEmpty &&
      [world.resources, ...record.entities].some((entity) => this.#changes.isStored(entity));
    try {
      // So a tab in which nothing happens never writes over what another has saved since.
      if (!this.#isPending) this.#writer.stored = save(world, catalogue);
    } catch (error) {
      this.#writer.failure = { state: 'failed', error };
    }
    this.#open(isEmpty ? 'empty' : 'restored');
  }

  /** Ends the loading. */
  #open(result: RestoreResult, bar?: AutosaveStatus): void {
    if (this.#bar !== LOADING) return;
    this.#bar = bar;
    this.#resolveReady(result);
    if (this.#isPending) this.#changed$.next();
    this.#feed.refresh();
  }

  #schedule(): void {
    if (this.#bar) return;
    this.#isPending = true;
    this.#changed$.next();
    this.#feed.refresh();
  }

  #write(): Promise<boolean> {
    const { world, catalogue } = this.#setup;
    this.#isPending = false;
    this.#changes.markSaved();
    this.#taken$.next();
    return this.#writer.write(() => save(world, catalogue));
  }

  /** Stops without a last save: there is no world left to save, or no leave to write. */
  #abandon(): void {
    if (this.#isPending) {
      const message =
        'Cannot save the last changes: the world was disposed first. Dispose the autosave before its world.';
      this.#bar = { state: 'failed', error: new RxWorldError('WORLD_DISPOSED', message) };
    }
    this.#stop();
  }

  #stop(): void {
    this.#subscription.unsubscribe();
    this.#open('off', OFF);
    this.#feed.refresh();
  }
}

/** Nothing on subscribe, then each moment after which the page may never run again. Never completes in a page. */
function hides$(): Observable<unknown> {
  if (typeof document === 'undefined' || !document.defaultView) return EMPTY;
  const hidden$ = fromEvent(document, 'visibilitychange').pipe(filter(() => document.hidden));
  return merge(hidden$, fromEvent(document.defaultView, 'pagehide'));
}
