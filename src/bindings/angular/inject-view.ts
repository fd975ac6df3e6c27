import { computed, signal, untracked, type Signal } from '@angular/core';
import { BehaviorSubject, type Observable } from 'rxjs';
import { createView, type Entity, type View, type ViewSource } from '../../index';
import {
  checkOptions,
  expectFunction,
  fail,
  reject,
  skipChecksWhile,
  type FromSource,
} from '../../internal';
import { SignalTracker, trackedSignal } from './signal-tracker';
import { destroyRefOf, stateSignal } from './state-signal';
import {
  trackCallback,
  trackOrder,
  trackValue,
  type InjectSelectOptions,
  type InjectViewOptions,
} from './view-options';

/** A live view as signals. Get one from `injectView`. With a window, all but `total` tell of the window alone. */
export interface ViewSignals<
  Group = unknown,
  Row = unknown,
  Values extends readonly unknown[] = readonly unknown[],
> {
  /** The rows in order: what `select` gives, or without `select` the entities. */
  readonly rows: Signal<readonly Row[]>;
  /** The entities in order. */
  readonly entities: Signal<readonly Entity[]>;
  /** The entities by group. */
  readonly groups: Signal<ReadonlyMap<Group, readonly Entity[]>>;
  /** How many entities pass the filter, in the window or outside it. */
  readonly total: Signal<number>;
  /** The view itself, as the source of another view or of an aggregate. */
  readonly view: Signal<View<Group, Row, Values>>;
}

/**
 * A view with rows, as `createView` makes it, that also follows the signals that its options read.
 * It is made at the first read, and disposed with the component or service that asks for it.
 */
export function injectView<
  Values extends readonly unknown[],
  // TypeScript checks a signal of an order before it infers `Row`, and `never` passes that check.
  Row = never,
  Key = unknown,
  Group = undefined,
>(
  source: ViewSource<Values> | (() => ViewSource<Values>),
  options: InjectSelectOptions<FromSource<Values>, Row, Key, Group>,
): ViewSignals<Group, Row, [row: Row]>;
/**
 * A view of entities, as `createView` makes it, that also follows the signals that its options read.
 * It is made at the first read, and disposed with the component or service that asks for it.
 */
export function injectView<Values extends readonly unknown[], Key = unknown, Group = undefined>(
  source: ViewSource<Values> | (() => ViewSource<Values>),
  options?: InjectViewOptions<FromSource<Values>, Key, Group>,
): ViewSignals<Group, Entity, Values>;
export function injectView(source: unknown, options: AnyOptions = {}): ViewSignals {
  const operation = 'inject a view';
  if (!source) reject(operation, source, 'a query or a view, or a signal of one');
  checkOptions(operation, options, ['select', 'where', 'sortBy', 'groupBy', 'window', 'injector']);
  const { select, where, groupBy, injector } = options;
  for (const callback of [select, where, groupBy]) {
    if (callback !== undefined) expectFunction(operation, callback);
  }
  const owner = new ViewOwner(source, options);
  destroyRefOf(injectView, injector).onDestroy(() => owner.dispose());

  /** After disposal, the signal keeps its last value. */
  function signalOf<T>(
    streamOf: (view: View<unknown, unknown>) => Observable<T>,
    empty: NoInfer<T>,
  ): Signal<T> {
    const value = stateSignal(() => streamOf(owner.view()!), { injector });
    let last = empty;
    return trackedSignal({
      trackers: owner.trackers,
      applyChanges: () => owner.applyChangedSignals(),
      read() {
        if (!owner.isDisposed) last = value();
        return last;
      },
    });
  }

  const total = signalOf((view) => view.total$, 0);
  return {
    rows: signalOf((view) => view.rows$, []),
    entities: signalOf((view) => view.entities$, []),
    groups: signalOf((view) => view.groups$, new Map()),
    total,
    view: computed(() => {
      // Reading `total` applies the signals that have changed, and follows them from here on.
      total();
      return (
        owner.view() ??
        fail('DISPOSED', 'read a view', 'its injector is destroyed', 'Inject a new one')
      );
    }),
  };
}

type AnyOptions = InjectViewOptions<never> & { readonly select?: unknown };

/** Keeps one view in step with the signals that its source and options read. */
class ViewOwner {
  readonly view = signal<View<unknown, unknown> | undefined>(undefined);
  isDisposed = false;
  readonly #source: unknown;
  readonly #options: AnyOptions;
  /** For the source, `select` and `groupBy`, which a view cannot change while it lives. */
  readonly #definitionTracker = new SignalTracker();
  readonly #whereTracker = new SignalTracker();
  readonly #orderTracker = new SignalTracker();
  readonly #windowTracker = new SignalTracker();
  readonly #where$ = new BehaviorSubject<unknown>(undefined);
  readonly #order$ = new BehaviorSubject<unknown>(undefined);
  readonly #window$ = new BehaviorSubject<unknown>(undefined);

  constructor(source: unknown, options: AnyOptions) {
    this.#source = source;
    this.#options = options;
  }

  get trackers(): readonly SignalTracker[] {
    return [this.#definitionTracker, this.#whereTracker, this.#orderTracker, this.#windowTracker];
  }

  applyChangedSignals(): void {
    if (this.isDisposed) return;
    const { where, sortBy, window } = this.#options;
    this.#whereTracker.restartIfChanged(() =>
      this.#where$.next(trackCallback(this.#whereTracker, where)),
    );
    this.#orderTracker.restartIfChanged(() =>
      this.#order$.next(trackOrder(this.#orderTracker, sortBy)),
    );
    this.#windowTracker.restartIfChanged(() =>
      this.#window$.next(trackValue(this.#windowTracker, window)),
    );
    this.#definitionTracker.restartIfChanged(() => this.#replaceView());
  }

  dispose(): void {
    this.isDisposed = true;
    untracked(this.view)?.dispose();
  }

  #replaceView(): void {
    const tracker = this.#definitionTracker;
    this.view()?.dispose();
    const source = trackValue(tracker, this.#source) as ViewSource<unknown[]>;
    const options = {
      select: trackCallback(tracker, this.#options.select),
      groupBy: trackCallback(tracker, this.#options.groupBy),
      where: this.#where$,
      sortBy: this.#order$,
      window: this.#window$,
    };
    const view = createView(source, options as never);
    skipChecksWhile(view, () => !this.trackers.every((each) => each.isUpToDate()));
    this.view.set(view);
  }
}
