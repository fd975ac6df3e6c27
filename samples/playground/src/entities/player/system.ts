import { ColliderDesc, type Collider, type Vector } from '@dimforge/rapier3d-compat';
import type { State, World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { MathUtils } from 'three';
import { Body, Physics, Shape } from '../../physics/components';
import { SEA_BED } from '../../stage/components';
import { Gait, Intent, Player } from './components';

const START = { x: 0, y: 0.83, z: 5 };
const WALK_SPEED = 3.2;
const RUN_SPEED = 6.5;
const JUMP_SPEED = 8;
/** For this long after leaving an edge, the player still counts as standing, and may jump. */
const GRACE_TIME = 0.12;
const STEEPEST = MathUtils.degToRad(50);
const STILL = { x: 0, y: 0, z: 0 };
const DOWN = { x: 0, y: -1, z: 0 };

/** Adds the character, which Rapier's character controller moves before each physics step. */
export function addPlayer(world: World): void {
  const { space } = world.resources.require(Physics);
  const controller = space.createCharacterController(0.03);
  controller.enableAutostep(0.35, 0.15, false);
  controller.enableSnapToGround(0.35);
  controller.setMaxSlopeClimbAngle(STEEPEST);
  controller.setMinSlopeSlideAngle(STEEPEST);
  controller.setApplyImpulsesToDynamicBodies(true);
  controller.setCharacterMass(60);

  const capsule = new Shape('kinematicPositionBased', ColliderDesc.capsule(0.45, 0.35));
  world.spawn(Player({ heading: Math.PI }), Intent, Gait.idle, Transform(START), capsule);

  /** How far the capsule gets in a step, with the motion of any platform under its feet. */
  function slide(
    collider: Collider,
    { vx, vy, vz }: Record<'vx' | 'vy' | 'vz', number>,
    step: number,
  ): Vector {
    const [at, turn] = [collider.translation(), collider.rotation()];
    const floor = space
      .castShape(at, turn, DOWN, collider.shape, 0, 0.1, true, undefined, undefined, collider)
      ?.collider.parent();
    const platform = floor?.isKinematic() ? floor : undefined;
    const carry = platform?.linvel() ?? STILL;
    const wanted = { x: vx * step, y: vy * step, z: vz * step };
    // Rapier carries riders too, but misses steps, so they drift. It is shown a platform at rest.
    platform?.setLinvel(STILL, false);
    controller.computeColliderMovement(collider, wanted);
    platform?.setLinvel(carry, true);
    const { x, y, z } = controller.computedMovement();
    return { x: x + carry.x * step, y: y + carry.y * step, z: z + carry.z * step };
  }

  function walk(_world: World, step: number): void {
    world.query(Player, Intent, Body).update((entity, player, intent, { rigid, collider }) => {
      const speed = intent.run ? RUN_SPEED : WALK_SPEED;
      const grip = player.airTime < GRACE_TIME ? 14 : 5;
      player.vx = MathUtils.damp(player.vx, intent.x * speed, grip, step);
      player.vz = MathUtils.damp(player.vz, intent.z * speed, grip, step);
      // Pressing a standing capsule into the floor makes it catch. Snapping keeps it down instead.
      if (player.airTime > 0) player.vy += space.gravity.y * step;
      if (intent.jump && player.airTime < GRACE_TIME) {
        player.vy = JUMP_SPEED;
        player.airTime = GRACE_TIME;
      }

      const moved = slide(collider, player, step);
      // Rapier calls a cliff ground too, so a fall ends only when something holds it back.
      const isFalling = player.vy < 0 && moved.y < 0.5 * player.vy * step;
      const isStanding = controller.computedGrounded() && player.vy <= 0 && !isFalling;
      player.airTime = isStanding ? 0 : player.airTime + step;
      if (isStanding) player.vy = 0;
      entity.add(gaitOf(player));

      if (intent.x || intent.z) {
        const turn = Math.atan2(intent.x, intent.z) - player.heading;
        player.heading += Math.atan2(Math.sin(turn), Math.cos(turn)) * Math.min(1, 14 * step);
      }
      const half = player.heading / 2;
      rigid.setNextKinematicRotation({ x: 0, y: Math.sin(half), z: 0, w: Math.cos(half) });

      const { x, y, z } = rigid.translation();
      if (y < SEA_BED) {
        rigid.setTranslation(START, true);
        player.vy = 0;
      } else rigid.setNextKinematicTranslation({ x: x + moved.x, y: y + moved.y, z: z + moved.z });
    });
  }

  world.addSystem(walk, { name: 'player', phase: 'fixed', before: 'physics' });
}

function gaitOf({ vx, vy, vz, airTime }: Record<'vx' | 'vy' | 'vz' | 'airTime', number>): State {
  if (airTime >= GRACE_TIME) return vy > 0 ? Gait.jump : Gait.fall;
  const speed = Math.hypot(vx, vz);
  if (speed < 0.3) return Gait.idle;
  return speed > WALK_SPEED + 0.5 ? Gait.run : Gait.walk;
}
