import type { Entity, SystemFunction, World } from 'rx-world';
import { Body, Bullet, Pickup, Powers, Rock, Ship } from './components';
import type { GameEvents } from './events';
import { spawnRock } from './rocks';

/** Settles what touches what, and reports it. Points, lives and fireworks are others' business. */
export function collisions(world: World, events: GameEvents): SystemFunction {
  const rocks = world.query(Rock, Body);
  const bullets = world.query(Bullet, Body);
  const ships = world.query(Body, Ship);
  const pickups = world.query(Pickup, Body);
  const powers = world.resources.require(Powers);

  function smashRockAt(body: Body): boolean {
    const rock = rocks.entities.find((entity: Entity) => touch(body, entity.require(Body)));
    if (!rock) return false;
    const at = rock.require(Body);
    const { size } = rock.require(Rock);
    if (size > 1) for (let i = 0; i < 2; i++) spawnRock(world, size - 1, at);
    rock.destroy();
    events.rockSmashed$.next({ at, size });
    return true;
  }

  return function collide() {
    bullets.each((bullet, body) => {
      if (smashRockAt(body)) bullet.destroy();
    });
    ships.each((ship, body) => {
      pickups.each((pickup, { power }, at) => {
        if (!touch(body, at)) return;
        pickup.destroy();
        events.powerCollected$.next({ at, power });
      });
      if (!smashRockAt(body) || powers.shield > 0) return;
      ship.destroy();
      events.shipLost$.next({ at: body });
    });
  };
}

function touch(a: Body, b: Body): boolean {
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2 < (a.radius + b.radius) ** 2;
}
