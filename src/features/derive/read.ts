import type { Observable } from 'rxjs';
import { expectType } from '../../core/component/expect-type';
import type { AnyRelation, Component, ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { Query } from '../../core/query/query';
import { findSlot, isEntity } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { expectEntity } from '../../core/write/entities';
import { requireSlot } from '../../core/write/fields';
import { fail, isObject, reject } from '../../support/errors/fail';
import { sameItems } from '../../support/values/same-items';
import type { LiveIndex } from '../indexes/live-index';
import type { IndexBase } from '../indexes/types';
import { relationKind } from '../relation/relation';
import { sameGroups } from '../view/groups';
import { View } from '../view/view';
import type { DependencyKey, DependencyTracker, Dependent, StartWatch } from './dependencies';
import { derivations, unwrap } from './derivation';
import {
  watchComponent,
  watchDerivation,
  watchEntity,
  watchIndex,
  watchQuery,
  watchSources,
  watchView,
} from './watches';

type AnyView = View<unknown, unknown>;

declare const DERIVED: unique symbol;

/** The stream that `derive$` returns. Other derived values can read it; they cannot read a pipe of it. */
export interface Derived<T> extends Observable<T> {
  /** Tells it from other streams. It exists in the types alone. */
  readonly [DERIVED]: true;
}

/** Reads a value for `derive$` or a view's `select`, which runs again when that value changes. */
export interface Read {
  /** An entity's live component. Like `entity.require`, it throws if there is none. */
  <T extends object = Component>(entity: Entity, type: ComponentType<T>): T;
  /** The entities of a query or a view. Their components are not followed until they are read too. */
  (list: Query | View<unknown, unknown>): readonly Entity[];
  /** Another derived value. It throws what that one threw. */
  <T>(derived$: Derived<T>): T;
  /** An entity's live component, or `undefined` without the component or without an entity. */
  optional<T extends object = Component>(
    entity: Entity | null | undefined,
    type: ComponentType<T>,
  ): T | undefined;
  /** What an index has under a key. The key is followed whether or not anything has it yet. */
  get<Key, Found>(index: IndexBase<Key, Found>, key: NoInfer<Key> | null | undefined): Found;
  /** Whether an entity has a component, whatever its fields. */
  has(entity: Entity, type: ComponentType): boolean;
  /** The target of an entity's first link of a relation, if it has one. */
  target(source: Entity, relation: AnyRelation): Entity | undefined;
  /** The targets of an entity's links of a relation. */
  targets(source: Entity, relation: AnyRelation): readonly Entity[];
  /** The entities that link to an entity, in their order. */
  sources(target: Entity, relation: AnyRelation): readonly Entity[];
  /** The groups of a view. */
  groups<Group>(view: View<Group, unknown>): ReadonlyMap<Group, readonly Entity[]>;
}

/** Calls `compute` with a `read` that works until it returns. */
export function track<T>(
  store: Store,
  tracker: DependencyTracker<Dependent>,
  compute: (read: Read) => T,
): T {
  let isOpen = true;
  try {
    return compute(createRead(store, tracker, () => isOpen));
  } finally {
    isOpen = false;
  }
}

/** Makes a `read` that adds to the dependencies of whatever `tracker` is running, while `isOpen`. */
export function createRead<D extends Dependent>(
  store: Store,
  tracker: DependencyTracker<D>,
  isOpen: () => boolean,
): Read {
  const { queue } = store;

  function use<T>(key: DependencyKey, startWatch: StartWatch<T>): T {
    if (isOpen()) return tracker.use(key, startWatch);
    fail('DISPOSED', 'read', 'the run that this read belongs to is over', 'Read before returning');
  }

  function expectSameWorld(other: Store): void {
    if (other !== store)
      fail(
        'OTHER_WORLD',
        'read a query, view or derived value',
        'it belongs to another world',
        'Join the two streams with combineLatest',
      );
  }

  function optional(entity: Entity, type: ComponentType): object | undefined {
    expectComponent(entity, type);
    return use(['component', type, entity], watchComponent(queue, entity, type));
  }

  function readFromEntity<T>(
    aspect: string,
    entity: Entity,
    type: ComponentType,
    get: () => T,
    equals?: (a: T, b: T) => boolean,
  ): T {
    expectEntity('read an entity', entity);
    return use([aspect, type, entity], watchEntity(queue, entity, type, get, equals));
  }

  function read(subject: object, type?: ComponentType): unknown {
    if (isObject(subject) && isEntity(subject)) {
      return optional(subject as Entity, type!) ?? requireSlot(subject as Entity, type!, 'read');
    }
    if (subject instanceof Query) {
      expectSameWorld(subject.source.store);
      return use(['entities', undefined, subject], watchQuery(subject as Query));
    }
    if (subject instanceof View) return readFromView(subject, 'entities', sameItems);
    const derivation =
      derivations.get(subject) ??
      reject('read', subject, 'an entity and a type, a query, a view, or what derive$ returned');
    expectSameWorld(derivation.store);
    return unwrap(use(['value', undefined, subject], watchDerivation(derivation)));
  }

  function readFromView<Aspect extends 'entities' | 'groups'>(
    view: AnyView,
    aspect: Aspect,
    equals: (a: AnyView[Aspect], b: AnyView[Aspect]) => boolean,
  ): AnyView[Aspect] {
    if (!(view instanceof View)) reject('read groups', view, 'a view');
    expectSameWorld(view.state.store);
    return use(
      [aspect, undefined, view],
      watchView(view.state, () => view[aspect], equals),
    );
  }

  return Object.assign(read, {
    optional(entity: Entity | null | undefined, type: ComponentType) {
      if (entity !== undefined && entity !== null) return optional(entity, type);
      expectType('read a component', type);
      return undefined;
    },
    get(index: LiveIndex<unknown, unknown>, key: unknown) {
      if (typeof index?.listenToKey !== 'function') reject('read a key', index, 'an index');
      expectSameWorld(index.store);
      return use(['key', index, key], watchIndex(index, key));
    },
    has(entity: Entity, type: ComponentType) {
      expectComponent(entity, type);
      return readFromEntity('has', entity, type, () => findSlot(entity, type) >= 0);
    },
    target(source: Entity, relation: AnyRelation) {
      const kind = relationKind('read a target', relation);
      return readFromEntity('target', source, relation, () => kind.find(source)?.target);
    },
    targets(source: Entity, relation: AnyRelation) {
      const kind = relationKind('read targets', relation);
      return readFromEntity('targets', source, relation, () => kind.targets(source), sameItems);
    },
    sources(target: Entity, relation: AnyRelation) {
      const kind = relationKind('read sources', relation);
      expectEntity('read sources', target);
      return use(['sources', kind, target], watchSources(queue, target, kind));
    },
    groups: (view: AnyView) => readFromView(view, 'groups', sameGroups),
  }) as Read;
}

function expectComponent(entity: Entity, type: ComponentType): void {
  expectEntity('read a component', entity);
  expectType(`read a component of entity ${entity.id}`, type);
}
