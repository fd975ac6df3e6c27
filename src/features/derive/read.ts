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
import { relationKind } from '../relation/relation';
import { sameGroups } from '../view/groups';
import { View } from '../view/view';
import type { Dependencies, StartWatch } from './dependencies';
import { derivations, unwrap } from './derivation';
import {
  watchComponent,
  watchDerivation,
  watchEntity,
  watchQuery,
  watchSources,
  watchView,
} from './watches';

declare const DERIVED: unique symbol;

/** The stream that `derive$` returns. Other derived values can read it; they cannot read a pipe of it. */
export interface Derived<T> extends Observable<T> {
  /** Tells it from other streams. It exists in the types alone. */
  readonly [DERIVED]: true;
}

/** Reads a value for `derive$`, which runs again when that value changes. */
export interface Read {
  /** An entity's live component. Like `entity.require`, it throws if there is none. */
  <T extends object = Component>(entity: Entity, type: ComponentType<T>): T;
  /** The entities of a query or a view. Their components are not followed until they are read too. */
  (list: Query | View): readonly Entity[];
  /** Another derived value. It throws what that one threw. */
  <T>(derived$: Derived<T>): T;
  /** An entity's live component, or `undefined`. */
  optional<T extends object = Component>(entity: Entity, type: ComponentType<T>): T | undefined;
  /** Whether an entity has a component, whatever its fields. */
  has(entity: Entity, type: ComponentType): boolean;
  /** The target of an entity's first link of a relation, if it has one. */
  target(source: Entity, relation: AnyRelation): Entity | undefined;
  /** The targets of an entity's links of a relation. */
  targets(source: Entity, relation: AnyRelation): readonly Entity[];
  /** The entities that link to an entity, in their order. */
  sources(target: Entity, relation: AnyRelation): readonly Entity[];
  /** The groups of a view. */
  groups<Group>(view: View<Group>): ReadonlyMap<Group, readonly Entity[]>;
}

/** Calls `compute` with a `read` that works until it returns. */
export function track<T>(store: Store, dependencies: Dependencies, compute: (read: Read) => T): T {
  let isOpen = true;
  const use: Use = (subject, aspect, startWatch) => {
    if (isOpen) return dependencies.use(subject, aspect, startWatch);
    fail('DISPOSED', 'read', 'the run that this read belongs to is over', 'Read before returning');
  };
  try {
    return compute(createRead(store, use));
  } finally {
    isOpen = false;
  }
}

type Use = <T>(subject: object, aspect: unknown, startWatch: StartWatch<T>) => T;

function createRead(store: Store, use: Use): Read {
  const { queue } = store;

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
    return use(entity, type, watchComponent(queue, entity, type));
  }

  /** `get` is a new function each time, so each run starts a new watch. */
  function readFromEntity<T>(
    entity: Entity,
    type: ComponentType,
    get: () => T,
    equals?: (a: T, b: T) => boolean,
  ): T {
    expectEntity('read an entity', entity);
    return use(entity, get, watchEntity(queue, entity, type, get, equals));
  }

  function read(subject: object, type?: ComponentType): unknown {
    if (isObject(subject) && isEntity(subject)) {
      return optional(subject as Entity, type!) ?? requireSlot(subject as Entity, type!, 'read');
    }
    if (subject instanceof Query) {
      expectSameWorld(subject.source.store);
      return use(subject, 'entities', watchQuery(subject as Query));
    }
    if (subject instanceof View) return readFromView(subject, 'entities', sameItems);
    const derivation =
      derivations.get(subject) ??
      reject('read', subject, 'an entity and a type, a query, a view, or what derive$ returned');
    expectSameWorld(derivation.store);
    return unwrap(use(subject, 'value', watchDerivation(derivation)));
  }

  function readFromView<Aspect extends 'entities' | 'groups'>(
    view: View,
    aspect: Aspect,
    equals: (a: View[Aspect], b: View[Aspect]) => boolean,
  ): View[Aspect] {
    if (!(view instanceof View)) reject('read groups', view, 'a view');
    expectSameWorld(view.state.source.store);
    return use(
      view,
      aspect,
      watchView(view.state, () => view[aspect], equals),
    );
  }

  return Object.assign(read, {
    optional,
    has(entity: Entity, type: ComponentType) {
      expectComponent(entity, type);
      return readFromEntity(entity, type, () => findSlot(entity, type) >= 0);
    },
    target(source: Entity, relation: AnyRelation) {
      const kind = relationKind('read a target', relation);
      return readFromEntity(source, relation, () => kind.find(source)?.target);
    },
    targets(source: Entity, relation: AnyRelation) {
      const kind = relationKind('read targets', relation);
      return readFromEntity(source, relation, () => kind.targets(source), sameItems);
    },
    sources(target: Entity, relation: AnyRelation) {
      const kind = relationKind('read sources', relation);
      expectEntity('read sources', target);
      return use(target, kind, watchSources(queue, target, kind));
    },
    groups: (view: View) => readFromView(view, 'groups', sameGroups),
  }) as Read;
}

function expectComponent(entity: Entity, type: ComponentType): void {
  expectEntity('read a component', entity);
  expectType(`read a component of entity ${entity.id}`, type);
}
