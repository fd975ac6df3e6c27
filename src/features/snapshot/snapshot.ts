import type { Observable } from 'rxjs';
import { listenToEntity } from '../../core/changes/entity-listeners';
import { expectType } from '../../core/component/expect-type';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { Component, ComponentType, ReadonlyValue } from '../../core/component/types';
import { entityState } from '../../core/delivery/entity-streams';
import type { Entity } from '../../core/entity/entity';
import { valueFor } from '../../core/storage/entity-data';
import { expectEntity } from '../../core/write/entities';
import { frozenCopy } from './frozen-copy';
import { sameData } from './same-data';

/** A value in which nothing can be written, at any depth. Entities and functions stay as they are. */
export type Snapshot<T> = ReadonlyValue<T>;

/** The last snapshot of one component. */
interface LastSnapshot {
  snapshot: object | undefined;
  /** The cache's `version` when the snapshot was taken. */
  version: number;
}

/** The snapshots of one type on one entity. The entity alone holds the cache, through its listener. */
interface SnapshotCache extends LastSnapshot {
  readonly type: unknown;
  /** Rises with each announced change to the type. */
  changeCount: number;
  /** For a relation: the snapshots of single links. */
  byTarget: WeakMap<Entity, LastSnapshot> | undefined;
}

const cachesByEntity = new WeakMap<Entity, SnapshotCache[]>();

/**
 * A deeply frozen copy of a component, or `undefined` if the entity has none. It is the same object
 * until an announced change makes it differ. The next one shares the nested values that are as they were.
 */
export function snapshot<T extends object = Component>(
  entity: Entity,
  type: ComponentType<T>,
): Snapshot<T> | undefined {
  expectEntity('take a snapshot', entity);
  const value = valueFor(entity, type);
  if (value === undefined) {
    expectType('take a snapshot', type);
    return undefined;
  }
  const cache = cacheOf(entity, definedKind(type)?.type ?? type);
  const target = targetOf(type);
  const last = target ? lastOfLink(cache, target) : cache;
  if (last.version !== cache.changeCount) {
    last.snapshot = frozenCopy(value, last.snapshot);
    last.version = cache.changeCount;
  }
  return last.snapshot as Snapshot<T>;
}

/**
 * A state stream: the component's snapshot or `undefined` on subscribe, then each new one. Completes
 * when the entity leaves its world.
 */
export function snapshot$<T extends object = Component>(
  entity: Entity,
  type: ComponentType<T>,
): Observable<Snapshot<T> | undefined> {
  expectEntity('watch a snapshot', entity);
  expectType('watch a snapshot', type);
  return entityState(entity, () => ({
    type,
    value: snapshot(entity, type),
    noteChange: () => true,
    noteEdit: () => true,
    update() {
      const last = this.value;
      this.value = snapshot(entity, type);
      // A snapshot taken midway through a batch makes a new object even of data that ends as it began.
      return !sameData(this.value, last);
    },
  }));
}

function cacheOf(entity: Entity, type: unknown): SnapshotCache {
  const caches = cachesByEntity.get(entity) ?? [];
  const known = caches.find((cache) => cache.type === type);
  if (known) return known;
  const cache: SnapshotCache = {
    type,
    changeCount: 0,
    snapshot: undefined,
    version: -1,
    byTarget: undefined,
  };
  const countChange = (): void => {
    cache.changeCount++;
  };
  listenToEntity(entity, { type, followsFields: true, onEdit: countChange, onChange: countChange });
  cachesByEntity.set(entity, caches.concat(cache));
  return cache;
}

function lastOfLink(cache: SnapshotCache, target: Entity): LastSnapshot {
  cache.byTarget ??= new WeakMap();
  const last = cache.byTarget.get(target) ?? { snapshot: undefined, version: -1 };
  cache.byTarget.set(target, last);
  return last;
}
