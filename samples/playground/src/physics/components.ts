import * as Rapier from '@dimforge/rapier3d-compat';
import { defineEvent, type Entity } from 'rx-world';

/** Emitted at each of two entities that begin to touch, after the step. */
export const Collided = defineEvent<{ other: Entity }>('Collided');

/** A resource: Rapier's world. */
export class Physics {
  readonly space = new Rapier.World({ x: 0, y: -20, z: 0 });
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
