import {
  assertInInjectionContext,
  computed,
  runInInjectionContext,
  type Signal,
} from '@angular/core';
import { of, type Observable } from 'rxjs';
import {
  sources$,
  targets$,
  type AnyRelation,
  type Component,
  type ComponentType,
  type Entity,
  type Term,
  type World,
} from '../../index';
import { reject } from '../../internal';
import { injectWorld } from './provide-world';
import { stateSignal, type SignalOptions } from './state-signal';

/** A value, or a signal or function that gives one. Without a value, the binding is empty. */
export type MaybeSignal<T> = T | (() => T | null | undefined);

/** A query or a view. */
export interface EntityList {
  /** Its members, as a state stream. */
  readonly entities$: Observable<readonly Entity[]>;
}

const NO_ENTITIES: readonly Entity[] = [];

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
  const world: World = options?.injector
    ? runInInjectionContext(options.injector, injectWorld)
    : injectWorld();
  return componentSignal(world.resources, type, options);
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

function signalOf<Source extends object, T>(
  source: MaybeSignal<Source>,
  streamOf: (source: Source) => Observable<T>,
  empty: T,
  options?: SignalOptions,
): Signal<T> {
  if (!source) reject('make a signal', source, 'what to follow, or a signal of it');
  if (typeof source !== 'function') return stateSignal(streamOf(source), options);
  // `computed` avoids resubscribing when the function runs again and returns the same source.
  const sourceSignal = computed(source as () => Source | null | undefined);
  return stateSignal(() => {
    const current = sourceSignal();
    return current ? streamOf(current) : of(empty);
  }, options);
}
