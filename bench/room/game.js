import { World, tag } from '../../dist/index.js';
import { randomIntegers, times } from '../support/data.js';
import { Health, Position, TICK_MS, Velocity } from './protocol.js';

const ARENA = 1000;
const TOP_SPEED = 50;
/** A circle of this radius covers a twentieth of the arena. */
const SIGHT = 126;

const wrap = (coordinate) => (coordinate + ARENA) % ARENA;
const isNear = (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2 <= SIGHT ** 2;

/** Keeps a tag of the player's own on the entities near it. */
function trackSight(world, entities, figure) {
  const InSight = tag(`InSightOf${figure.id}`);
  const positions = entities.map((entity) => entity.require(Position));
  const centre = figure.require(Position);
  const wasNear = entities.map(() => false);
  function update() {
    for (let i = 0; i < entities.length; i++) {
      const near = isNear(centre, positions[i]);
      if (near === wasNear[i]) continue;
      wasNear[i] = near;
      if (near) entities[i].add(InSight);
      else entities[i].remove(InSight);
    }
  }
  update();
  world.addSystem(update);
  return world.query(InSight);
}

/** A world whose entities all move. The first `playerCount` of them follow their player's `direction`. */
export function createGame({ entityCount, playerCount, seesNearOnly }) {
  const world = new World();
  const random = randomIntegers();
  const between = (min, max) => min + (random(1_000_003) / 1_000_003) * (max - min);
  const vector = (min, max) => ({ x: between(min, max), y: between(min, max) });
  const entities = times(entityCount, () =>
    world.spawn(Position(vector(0, ARENA)), Velocity(vector(-TOP_SPEED, TOP_SPEED)), Health),
  );
  const players = entities.slice(0, playerCount).map((figure) => ({ figure }));

  world.addSystem(() => {
    for (const { figure, direction } of players) {
      if (!direction) continue;
      figure.set(Velocity, { x: direction.x * TOP_SPEED, y: direction.y * TOP_SPEED });
    }
  });
  const moving = world.query(Position, Velocity);
  const seconds = TICK_MS / 1000;
  world.addSystem(() => {
    moving.update((_entity, position, velocity) => {
      position.x = wrap(position.x + velocity.x * seconds);
      position.y = wrap(position.y + velocity.y * seconds);
    });
  });
  if (seesNearOnly) {
    for (const player of players) player.query = trackSight(world, entities, player.figure);
  }

  return {
    world,
    players,
    step: () => world.update(seconds),
    /** The entities that a player should have, found without its query. */
    visibleTo({ figure }) {
      if (!seesNearOnly) return entities;
      const centre = figure.require(Position);
      return entities.filter((entity) => isNear(centre, entity.require(Position)));
    },
  };
}
