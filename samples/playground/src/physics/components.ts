import * as Rapier from '@dimforge/rapier3d-compat';
import type { Entity, World } from 'rx-world';
import { filter, map, Subject, type Observable } from 'rxjs';

/** Two entities began or ceased to touch. */
export interface Collision {
  readonly entity: Entity;
  readonly other: Entity;
  readonly isStart: boolean;
}

/** A resource: Rapier's world, and what it reports. */
export class Physics {
  readonly space = new Rapier.World({ x: 0, y: -20, z: 0 });
  readonly reports = new Subject<Collision>();
}

/** Asks for a rigid body, at the entity's `Transform`. */
export class Shape {
  constructor(
    readonly type: 'fixed' | 'dynamic' | 'kinematicPositionBased' | 'kinematicVelocityBased',
    readonly collider: Rapier.ColliderDesc,
  ) {}
}

/** The rigid body that the physics system made for a `Shape`. */
export class Body {
  constructor(
    readonly rigid: Rapier.RigidBody,
    readonly collider: Rapier.Collider,
  ) {}
}

/** Nothing on subscribe, then each collision of this entity, after its step. Ends with the world. */
export function collisions$(world: World, entity: Entity): Observable<Collision> {
  return world.resources.require(Physics).reports.pipe(
    map((hit) => (hit.other === entity ? { ...hit, entity, other: hit.entity } : hit)),
    filter((hit) => hit.entity === entity),
  );
}
