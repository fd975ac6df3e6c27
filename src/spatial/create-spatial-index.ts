import type { Observable } from 'rxjs';
import type { Entity, Query } from '../index';
import {
  checkOptions,
  expectFunction,
  fail,
  isObject,
  isQuery,
  reject,
  worldOfQuery,
} from '../internal';
import { expectCenter, expectCount, expectDistance, expectPoint } from './arguments';
import { MemberSpheres } from './member-spheres';
import { findNearest, findWithin } from './searches';
import { contactEvents, nearEvents } from './streams';
import type {
  ContactEvent,
  NearestOptions,
  NearEvent,
  Point,
  SpatialIndex,
  SpatialIndexOptions,
} from './types';

/**
 * Indexes the members of a query by position. A search sees every announced write, and the direct
 * writes made before the running system or frame began. `refresh` makes it see the rest.
 */
export function createSpatialIndex<Values extends readonly unknown[]>(
  query: Query<Values>,
  options: NoInfer<SpatialIndexOptions<Values>>,
): SpatialIndex {
  const operation = 'create a spatial index';
  if (!isQuery(query)) reject(operation, query, 'a query');
  checkOptions(operation, options, ['position', 'radius']);
  if (typeof options.position !== 'function')
    reject(operation, options.position, 'a function as position');
  if (options.radius !== undefined && typeof options.radius !== 'function')
    reject(operation, options.radius, 'a function as radius');
  return new QuerySpatialIndex(new MemberSpheres(query, options as SpatialIndexOptions));
}

/** Checks the arguments of each call, and passes it on. */
class QuerySpatialIndex implements SpatialIndex {
  readonly #members: MemberSpheres;

  constructor(members: MemberSpheres) {
    this.#members = members;
  }

  /** Keeps the index from being copied, or wrapped in a framework's proxy. */
  get [Symbol.toStringTag](): string {
    return 'SpatialIndex';
  }

  within(center: Point | Entity, distance: number): Entity[] {
    const operation = 'search within a distance';
    this.#expectOpen(operation);
    expectCenter(operation, center);
    expectDistance(operation, distance);
    return findWithin(this.#members, center, distance);
  }

  inBox(min: Point, max: Point): Entity[] {
    const operation = 'search in a box';
    this.#expectOpen(operation);
    expectPoint(operation, min);
    expectPoint(operation, max);
    const { x: minX, y: minY, z: minZ = -Infinity } = min;
    const { x: maxX, y: maxY, z: maxZ = Infinity } = max;
    const members = this.#members;
    members.update();
    return members.entitiesIn(members.spheres.inBox({ minX, minY, minZ, maxX, maxY, maxZ }));
  }

  nearest(center: Point | Entity, options: NearestOptions = {}): Entity[] {
    const operation = 'search for the nearest';
    this.#expectOpen(operation);
    expectCenter(operation, center);
    checkOptions(operation, options, ['count', 'within', 'where']);
    const { count = 1, within = Infinity, where = acceptAll } = options;
    expectCount(operation, count);
    expectDistance(operation, within);
    expectFunction(operation, where);
    return findNearest(this.#members, center, { count, within, where });
  }

  near$(center: Point | Entity, distance: number): Observable<NearEvent> {
    const operation = 'follow what is near';
    expectCenter(operation, center);
    expectDistance(operation, distance);
    return nearEvents(this.#members, center, distance);
  }

  contacts$(other: SpatialIndex = this): Observable<ContactEvent> {
    const operation = 'follow contacts';
    if (!isObject(other) || !(#members in other)) reject(operation, other, 'a spatial index');
    if (worldOfQuery(other.#members.query) !== worldOfQuery(this.#members.query))
      fail('OTHER_WORLD', operation, 'the indexes are of two worlds', 'Use indexes of one world');
    return contactEvents(this.#members, other.#members);
  }

  refresh(): void {
    this.#members.refresh();
  }

  dispose(): void {
    this.#members.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #expectOpen(operation: string): void {
    if (this.#members.isDisposed)
      fail('DISPOSED', operation, 'the spatial index is disposed', 'Create a new one');
  }
}

function acceptAll(): boolean {
  return true;
}
