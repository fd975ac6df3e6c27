import { assertInInjectionContext, computed, isSignal, type Signal } from '@angular/core';
import { isObservable, of, type Observable } from 'rxjs';
import {
  snapshot$,
  sources$,
  targets$,
  type AnyRelation,
  type Component,
  type ComponentType,
  type Entity,
  type Snapshot,
  type Term,
  type UniqueIndex,
  type View,
} from '../../index';
import { isEntity, isObject, reject } from '../../internal';
import { injectWorld, worldOf } from './provide-world';
import { stateSignal, type SignalOptions } from './state-signal';

/** A value, or a signal or function that gives one. Without a value, the binding is empty. */
export type MaybeSignal<T> = T | null | undefined | (() => T | null | undefined);

/** A query or a view. */
export interface EntityList {
  /** Its members, as a state stream. */
  readonly entities$: Observable<readonly Entity[]>;
}

const NO_ENTITIES: readonly Entity[] = [];
const NO_ROWS: readonly never[] = [];

/** The members of a query of the injected world. It changes when they do, not when their components do. */
export function querySignal(...terms: readonly Term[]): Signal<readonly Entity[]> {
  assertInInjectionContext(querySignal);
  return viewSignal(injectWorld().query(...terms));
}

/** The members of a view or a query, in its order. */
export function viewSignal(
  list: MaybeSignal<EntityList>,
  options?: SignalOptions,
): Signal<readonly Entity[]> {
  return signalOf(list, ({ entities$ }) => entities$, NO_ENTITIES, options);
}

/** The rows of a view. It is the same array until the rows or their order differ. */
export function rowsSignal<Row>(
  view: MaybeSignal<Pick<View<unknown, Row>, 'rows$'>>,
  options?: SignalOptions,
): Signal<readonly Row[]> {
  const rows = signalOf(
    view,
    (current) =>
      isObservable(current.rows$)
        ? current.rows$
        : reject('make a signal of rows', current, 'a view from createView'),
    NO_ROWS,
    options,
  );
  return computed(() => rows());
}

/**
 * A frozen copy of an entity's component, or `undefined`. It is a new object after each announced
 * change that makes it differ, so inputs, pure pipes and `computed` notice the change.
 */
export function snapshotSignal<T extends object = Component>(
  entity: MaybeSignal<Entity>,
  type: ComponentType<T> | Signal<ComponentType<T>>,
  options?: SignalOptions,
): Signal<Snapshot<T> | undefined>;
/** A frozen copy of the component that a unique index has under a key, or `undefined` while it has none. */
export function snapshotSignal<Key, T extends object>(
  index: MaybeSignal<UniqueIndex<Key, T>>,
  key: MaybeSignal<NoInfer<Key>>,
  options?: SignalOptions,
): Signal<Snapshot<T> | undefined>;
export function snapshotSignal(
  entityOrIndex: MaybeSignal<Entity | UniqueIndex<unknown, object>>,
  typeOrKey: unknown,
  options?: SignalOptions,
): Signal<unknown> {
  const subject = computed(() => valueOf(entityOrIndex));
  const key = computed(() => valueOf(typeOrKey));
  const entity = signalOf(
    subject,
    (current) =>
      isEntity(current) ? of(current as Entity) : expectUniqueIndex(current).get$(key()),
    undefined,
    options,
  );
  const type = computed(() => {
    const current = subject()!;
    if (!isEntity(current)) return expectUniqueIndex(current).type;
    // A component type is a function too, so only a signal is called.
    return (isSignal(typeOrKey) ? typeOrKey() : typeOrKey) as ComponentType;
  });
  const value = signalOf(entity, (current) => snapshot$(current, type()), undefined, options);
  return computed(() => value());
}

/** An entity's live component, or `undefined`. It notifies at each announced change, in place or not. */
export function componentSignal<T extends object = Component>(
  entity: MaybeSignal<Entity>,
  type: ComponentType<T>,
  options?: SignalOptions,
): Signal<T | undefined> {
  return signalOf(entity, (current) => current.component$(type), undefined, options);
}

/** A component of the injected world's resources, as `componentSignal` gives it. */
export function resourceSignal<T extends object = Component>(
  type: ComponentType<T>,
  options?: SignalOptions,
): Signal<T | undefined> {
  return componentSignal(worldOf(options?.injector).resources, type, options);
}

/** The targets of an entity's links. */
export function targetsSignal(
  entity: MaybeSignal<Entity>,
  relation: AnyRelation,
  options?: SignalOptions,
): Signal<readonly Entity[]> {
  return signalOf(entity, (current) => targets$(current, relation), NO_ENTITIES, options);
}

/** The target of an entity's first link, or `undefined`. */
export function targetSignal(
  entity: MaybeSignal<Entity>,
  relation: AnyRelation,
  options?: SignalOptions,
): Signal<Entity | undefined> {
  const targets = targetsSignal(entity, relation, options);
  return computed(() => targets().at(0));
}

/** The entities that link to this one, in their order. */
export function sourcesSignal(
  entity: MaybeSignal<Entity>,
  relation: AnyRelation,
  options?: SignalOptions,
): Signal<readonly Entity[]> {
  return signalOf(entity, (current) => sources$(current, relation), NO_ENTITIES, options);
}

function valueOf<T>(source: MaybeSignal<T>): T | null | undefined {
  return typeof source === 'function' ? (source as () => T)() : source;
}

/** A unique index, with the type that it was made for. */
interface IndexOfType extends UniqueIndex<unknown, object> {
  readonly type: ComponentType;
}

function expectUniqueIndex(subject: object): IndexOfType {
  if (typeof (subject as Partial<IndexOfType>).upsert !== 'function')
    reject('make a signal of a snapshot', subject, 'an entity or a unique index');
  return subject as IndexOfType;
}

function signalOf<Source extends object, T>(
  source: MaybeSignal<Source>,
  streamOf: (source: Source) => Observable<T>,
  empty: T,
  options?: SignalOptions,
): Signal<T> {
  if (source === undefined || source === null) return stateSignal(of(empty), options);
  if (!isObject(source) && typeof source !== 'function')
    reject('make a signal', source, 'what to follow, or a signal of it');
  if (typeof source !== 'function') return stateSignal(streamOf(source), options);
  // `computed` avoids resubscribing when the function runs again and returns the same source.
  const sourceSignal = computed(source as () => Source | null | undefined);
  return stateSignal(() => {
    const current = sourceSignal();
    return current ? streamOf(current) : of(empty);
  }, options);
}
