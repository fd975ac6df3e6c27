import { Lifetime, type SystemFunction, type World } from 'rx-world';
import { Body, Bullet, Helm, Ship } from './components';
import { TURN, velocity, wrap } from './maths';
import { COLORS } from './palette';
import { grant, secondsLeft } from './powers';
import { spray } from './sparks';

const TURN_SPEED = 4.2;
const ACCELERATION = 460;
const DRAG = 0.8;
const BULLET_SPEED = 720;
const GRACE_SECONDS = 3;

export function spawnShip(world: World): void {
  world.spawn(Ship, Body({ radius: 15, angle: -TURN / 4 }));
  grant(world, 'shield', GRACE_SECONDS);
}

/** Turns, drives and fires the ship as the helm asks. */
export function piloting(world: World): SystemFunction {
  const ships = world.query(Ship, Body);
  const helm = world.resources.require(Helm);

  return function pilot(_world, delta) {
    ships.each((_entity, ship, body) => {
      const most = TURN_SPEED * delta;
      if (helm.heading === undefined) body.angle += helm.turn * most;
      else body.angle += Math.max(-most, Math.min(most, wrap(helm.heading - body.angle, TURN)));

      const push = velocity(body.angle, helm.thrust * ACCELERATION);
      body.vx += (push.vx - body.vx * DRAG) * delta;
      body.vy += (push.vy - body.vy * DRAG) * delta;
      if (Math.random() < helm.thrust) {
        const exhaust = { count: 1, color: COLORS.flame, speed: 300, seconds: 0.5 };
        spray(world, ahead(body, -16), { ...exhaust, direction: body.angle + Math.PI });
      }

      ship.reload -= delta;
      if (!helm.fire || ship.reload > 0) return;
      ship.reload = secondsLeft(world, 'rapid') > 0 ? 0.08 : 0.22;
      for (const offset of secondsLeft(world, 'spread') > 0 ? [-0.2, 0, 0.2] : [0]) {
        const angle = body.angle + offset;
        const shot = { ...ahead(body, 20), ...velocity(angle, BULLET_SPEED), angle, radius: 4 };
        world.spawn(Bullet, Body(shot), new Lifetime(0.8));
      }
    });
  };
}

function ahead({ x, y, angle }: Body, distance: number): { x: number; y: number } {
  return { x: x + Math.cos(angle) * distance, y: y + Math.sin(angle) * distance };
}
