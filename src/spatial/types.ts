import type { Observable } from 'rxjs';
import type { Entity } from '../index';

/** A position in two or three dimensions. */
export interface Point {
  /** The first coordinate. */
  readonly x: number;
  /** The second coordinate. */
  readonly y: number;
  /** The third coordinate. A position without one is at 0. */
  readonly z?: number;
}

/** How a spatial index reads a member. The callbacks get what `query.each` gives, and must not write. */
export interface SpatialIndexOptions<Values extends readonly unknown[] = readonly unknown[]> {
  /** Where the member is. With a coordinate that is not finite, it is nowhere. */
  readonly position: (entity: Entity, ...values: Values) => Point;
  /** How far the member extends. Without this, or for a negative or `NaN` result, it is a point. */
  readonly radius?: (entity: Entity, ...values: Values) => number;
}

/** Which members `nearest` gives. */
export interface NearestOptions {
  /** How many at most. The default is 1. */
  readonly count?: number;
  /** How far away at most. The default is `Infinity`. */
  readonly within?: number;
  /** Which members count. It may be asked more than once about a member, and must not write. */
  readonly where?: (entity: Entity) => boolean;
}

/** A member has come near, or is no longer near. */
export interface NearEvent {
  /** Which of the two happened. */
  readonly type: 'enter' | 'leave';
  /** The member that came or went. */
  readonly entity: Entity;
}

/** Two members have started or stopped touching. */
export interface ContactEvent {
  /** Which of the two happened. */
  readonly type: 'start' | 'end';
  /** The member of the index that was asked. Within one index: the earlier member at the start. */
  readonly a: Entity;
  /** The member that it touches. */
  readonly b: Entity;
}

/**
 * Finds the members of a query by position. Distances are measured between surfaces, and limits
 * are inclusive. An entity as the `center` is left out of the result, and finds nothing unless it
 * is a member.
 */
export interface SpatialIndex {
  /** The members at most `distance` from `center`, in the query's order. */
  within(center: Point | Entity, distance: number): Entity[];
  /** The members that touch a box, in the query's order. A corner without `z` sets no limit on it. */
  inBox(min: Point, max: Point): Entity[];
  /** The nearest members, nearest first. Equally near ones come in the query's order. */
  nearest(center: Point | Entity, options?: NearestOptions): Entity[];
  /**
   * On subscribe, an `enter` for each member within `distance` of `center`. Then the net
   * differences, after each write or batch, or in a frame after each phase and fixed step.
   * Completes when the index or the world is disposed.
   */
  near$(center: Point | Entity, distance: number): Observable<NearEvent>;
  /**
   * On subscribe, a `start` for each pair that touches: two members, or a member and one of
   * `other`. Then the net differences, at the same moments as `near$`. Completes when either index
   * or the world is disposed.
   */
  contacts$(other?: SpatialIndex): Observable<ContactEvent>;
  /** Makes the index see all direct writes so far, and its streams report what differs. */
  refresh(): void;
  /** Stops following the query, and completes the streams. A search then throws. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}
