import { emit, type ComponentType, type Entity, type World } from 'rx-world';
import {
  createSpatialIndex,
  type ContactEvent,
  type SpatialIndex,
  type SpatialIndexOptions,
} from 'rx-world/spatial';
import { filter, type Observable } from 'rxjs';
import { Body, Bullet, Pickup, Rock, Ship } from './components';
import { PowerCollected, RockSmashed, ShipLost } from './events';
import { secondsLeft } from './powers';

const AS_CIRCLES: SpatialIndexOptions<[Body, ...unknown[]]> = {
  position: (_entity, body) => body,
  radius: (_entity, body) => body.radius,
};

/** Turns contacts into events. Fragments, points, lives and fireworks are up to their subscribers. */
export function reportCollisions(world: World): void {
  const rocks = indexBodies(world, Rock);
  const ships = indexBodies(world, Ship);

  touches$(indexBodies(world, Bullet), rocks).subscribe(({ a: bullet, b: rock }) => {
    smash(rock);
    bullet.destroy();
  });
  touches$(ships, indexBodies(world, Pickup)).subscribe(({ b: pickup }) => {
    emit(pickup, PowerCollected, { at: pickup.require(Body), power: pickup.require(Pickup).power });
    pickup.destroy();
  });
  touches$(ships, rocks).subscribe(({ a: ship, b: rock }) => {
    smash(rock);
    if (secondsLeft(world, 'shield') > 0) return;
    emit(ship, ShipLost, { at: ship.require(Body) });
    ship.destroy();
  });
}

/** The event comes first, because the world hears none from an entity that has left it. */
function smash(rock: Entity): void {
  emit(rock, RockSmashed, { at: rock.require(Body), size: rock.require(Rock).size });
  rock.destroy();
}

function indexBodies(world: World, type: ComponentType): SpatialIndex {
  return createSpatialIndex(world.query(Body, type), AS_CIRCLES);
}

/** The contacts that start, but for those of an entity that an earlier contact has destroyed. */
function touches$(index: SpatialIndex, other: SpatialIndex): Observable<ContactEvent> {
  return index
    .contacts$(other)
    .pipe(filter(({ type, a, b }) => type === 'start' && a.isAlive && b.isAlive));
}
