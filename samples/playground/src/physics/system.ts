import * as Rapier from '@dimforge/rapier3d-compat';
import { emit, type Entity, type World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { Body, Collided, Physics, Shape } from './components';

/** Gives each `Shape` a body while it is in the world, and steps Rapier as the system `physics`. */
export async function addPhysics(world: World): Promise<void> {
  await Rapier.init();
  const { space } = world.resources.add(new Physics()).require(Physics);
  const queue = new Rapier.EventQueue(true);
  const owners = new Map<Rapier.ColliderHandle, Entity>();

  world.query(Shape, Transform).effect((entity, shape, { x, y, z, qx, qy, qz, qw }) => {
    const rigid = space.createRigidBody(
      Rapier.RigidBodyDesc[shape.type]()
        .setTranslation(x, y, z)
        .setRotation({ x: qx, y: qy, z: qz, w: qw }),
    );
    const collider = space.createCollider(shape.collider, rigid);
    owners.set(collider.handle, entity);
    entity.add(new Body(rigid, collider));
    return () => {
      owners.delete(collider.handle);
      space.removeRigidBody(rigid);
      entity.remove(Body);
    };
  });

  function report(
    first: Rapier.ColliderHandle,
    second: Rapier.ColliderHandle,
    isStart: boolean,
  ): void {
    const [a, b] = [owners.get(first), owners.get(second)];
    if (!isStart || !a || !b) return;
    emit(a, Collided, { other: b });
    emit(b, Collided, { other: a });
  }

  function physics(_world: World, step: number): void {
    space.timestep = step;
    space.step(queue);
    world.query(Body, Transform).each((_entity, { rigid }, transform) => {
      if (rigid.isFixed()) return;
      const { x, y, z } = rigid.translation();
      const turn = rigid.rotation();
      Object.assign(transform, { x, y, z, qx: turn.x, qy: turn.y, qz: turn.z, qw: turn.w });
    });
    // Subscribers may remove bodies, so the batch holds the events until Rapier is done.
    world.batch(() => queue.drainCollisionEvents(report));
  }

  world.addSystem(physics, { name: 'physics', phase: 'fixed' });
  world.frame$.subscribe({
    complete() {
      queue.free();
      space.free();
    },
  });
}
