import { useMemo, useSyncExternalStore, type DependencyList } from 'react';
import {
  distinctUntilChanged,
  isObservable,
  map,
  merge,
  of,
  startWith,
  type Observable,
} from 'rxjs';
import {
  derive$,
  snapshot$,
  sources$,
  targets$,
  type AnyRelation,
  type Component,
  type ComponentType,
  type Entity,
  type Read,
  type Snapshot,
  type Term,
  type View,
} from '../../index';
import { identityOf, reject } from '../../internal';
import { useWorld } from './context';
import { resubscribeAfterRemoval } from './resubscribe';
import { StateStore } from './state-store';

const NO_ENTITIES: readonly Entity[] = [];
const NO_ROWS: readonly never[] = [];

/** The value of any state stream, such as `view.entities$` or `index.get$(key)`, made again when `deps` change. */
export function useStateStream<T>(makeStream: () => Observable<T>, deps: DependencyList): T {
  return useLatestValue(() => resubscribeAfterRemoval(makeStream()), deps);
}

function useLatestValue<T>(makeStream: () => Observable<T>, deps: DependencyList): T {
  const store = useMemo(() => new StateStore(makeStream()), deps);
  const snapshot = useSyncExternalStore(
    store.subscribe,
    store.getSnapshot,
    store.getServerSnapshot,
  );
  if ('error' in snapshot) throw snapshot.error;
  return snapshot.value;
}

/** The members of a query. It is the same array until they change, whatever happens to their components. */
export function useQuery(...terms: readonly Term[]): readonly Entity[] {
  const query = useWorld().query(...terms);
  return useStateStream(() => query.entities$, [query]);
}

/** The first member of a query. It renders again only when that is another entity. */
export function useQueryFirst(...terms: readonly Term[]): Entity | undefined {
  const query = useWorld().query(...terms);
  return useStateStream(
    () =>
      merge(query.added$, query.removed$).pipe(
        startWith(0),
        map(() => query.first),
        distinctUntilChanged(),
      ),
    [query],
  );
}

/**
 * A frozen copy of an entity's component, or `undefined`. It is a new object after each announced
 * change that makes it differ, so `memo`, dependency arrays and React Compiler notice the change.
 */
export function useSnapshot<T extends object = Component>(
  entity: Entity | null | undefined,
  type: ComponentType<T>,
): Snapshot<T> | undefined {
  return useStateStream(
    () => (entity ? snapshot$(entity, type) : of(undefined)),
    [entity, ...identityOf(type)],
  );
}

/** The rows of a view, or none without a view. It is the same array until the rows or their order differ. */
export function useRows<Row>(
  view: Pick<View<unknown, Row>, 'rows$'> | null | undefined,
): readonly Row[] {
  if (view && !isObservable(view.rows$)) reject('render rows', view, 'a view from createView');
  return useStateStream(() => view?.rows$ ?? of(NO_ROWS), [view]);
}

/** An entity's live component, or `undefined`. It renders again at each announced change, in place or not. */
export function useComponent<T extends object = Component>(
  entity: Entity | null | undefined,
  type: ComponentType<T>,
): T | undefined {
  return useStateStream(
    () => entity?.component$(type) ?? of(undefined),
    [entity, ...identityOf(type)],
  );
}

/** Whether an entity has a component. It renders again only when that changes. */
export function useHas(entity: Entity | null | undefined, type: ComponentType): boolean {
  return useStateStream(
    () => entity?.component$(type).pipe(map(Boolean), distinctUntilChanged()) ?? of(false),
    [entity, ...identityOf(type)],
  );
}

/** The target of an entity's first link, or `undefined`. */
export function useTarget(
  entity: Entity | null | undefined,
  relation: AnyRelation,
): Entity | undefined {
  return useStateStream(
    () =>
      (entity ? targets$(entity, relation) : of(NO_ENTITIES)).pipe(
        map((targets) => targets.at(0)),
        distinctUntilChanged(),
      ),
    [entity, relation],
  );
}

/** The targets of an entity's links. */
export function useTargets(
  entity: Entity | null | undefined,
  relation: AnyRelation,
): readonly Entity[] {
  return useStateStream(
    () => (entity ? targets$(entity, relation) : of(NO_ENTITIES)),
    [entity, relation],
  );
}

/** The entities that link to this one, in their order. */
export function useSources(
  entity: Entity | null | undefined,
  relation: AnyRelation,
): readonly Entity[] {
  return useStateStream(
    () => (entity ? sources$(entity, relation) : of(NO_ENTITIES)),
    [entity, relation],
  );
}

/**
 * A value derived from the world, as by `derive$`, or that of a stream which `derive$` made.
 *
 * @param deps - The props and state that `compute` uses. What it reads from the world is tracked.
 */
export function useDerived<T>(
  compute: ((read: Read) => T) | Observable<T>,
  deps: DependencyList = [],
): T {
  const world = useWorld();
  const derived$ = isObservable(compute) ? compute : undefined;
  return useStateStream(
    () => derived$ ?? derive$(world, compute as (read: Read) => T),
    [world, derived$, ...deps],
  );
}
