import { createRegistry } from '../../dist/persist.js';
import { patches$ } from '../../dist/sync.js';
import { times } from '../support/data.js';
import { unitOf } from './model.js';

export function createGame({ World, component, createView, not }, plan) {
  const { count, churn, onPatch, onRanking } = plan;
  const types = {
    Position: component('Position', { x: 0.5, y: 0.5 }),
    Velocity: component('Velocity', { x: 0.5, y: 0.5 }),
    Health: component('Health', { points: 100 }),
    Sprite: component('Sprite', { frame: 0 }),
    Weapon: component('Weapon', { cooldown: 0 }),
    Score: component('Score', { points: 0.5 }),
    Burning: component('Burning', { left: 5 }),
  };
  const { Position, Velocity, Health, Sprite, Weapon, Score, Burning } = types;
  const world = new World();
  const spawnUnit = (serial) =>
    world.spawn(...Object.entries(unitOf(serial)).map(([name, value]) => types[name](value)));
  const entities = times(count, spawnUnit);
  let serial = count;

  const velocities = world.query(Velocity);
  const movers = world.query(Position, Velocity);
  const weapons = world.query(Weapon);
  const shooters = world.query(Weapon, Score);
  const victims = world.query(Health, Burning);
  const fires = world.query(Burning);
  const resting = world.query(Health, not(Burning));
  const sprites = world.query(Sprite);

  const systems = {
    despawn() {
      for (let i = 0; i < churn; i++) entities[(serial + i) % count].destroy();
    },
    spawn() {
      for (let i = 0; i < churn; i++, serial++) entities[serial % count] = spawnUnit(serial);
    },
    gravity: () =>
      velocities.each((_entity, velocity) => {
        velocity.y -= 0.125;
      }),
    drag: () =>
      velocities.each((_entity, velocity) => {
        velocity.x *= 0.99;
      }),
    move: () =>
      movers.update((_entity, position, velocity) => {
        position.x += velocity.x;
        position.y += velocity.y;
      }),
    bounce: () =>
      movers.each((_entity, position, velocity) => {
        if (position.y < 0) velocity.y = 1.5;
      }),
    reload: () =>
      weapons.each((_entity, weapon) => {
        weapon.cooldown--;
      }),
    fire: () =>
      shooters.each((entity, weapon, score) => {
        if (weapon.cooldown > 0) return;
        weapon.cooldown = 20;
        entity.set(Score, { points: score.points + 1 });
        entity.add(Burning);
      }),
    burn: () =>
      victims.update((_entity, health) => {
        health.points -= 2;
      }),
    cool: () =>
      fires.each((entity, burning) => {
        burning.left--;
        if (burning.left === 0) entity.remove(Burning);
      }),
    heal: () =>
      resting.each((entity, health) => {
        if (health.points < 100) entity.set(Health, { points: health.points + 1 });
      }),
    animate: () =>
      sprites.each((_entity, sprite) => {
        sprite.frame = (sprite.frame + 1) % 8;
      }),
  };
  for (const system of Object.values(systems)) world.addSystem(system);

  const ranking = createView(world.query(Score), { sortBy: (_entity, score) => -score.points });
  ranking.entities$.subscribe(onRanking);
  patches$(world, createRegistry({ Position, Health, Score })).subscribe(onPatch);

  return {
    entities,
    types,
    frame: () => world.update(1 / 60),
    idOf: (entity) => entity.id,
    readPatch: ({ added = [], changed = [], removed = [] }) => ({
      removed,
      written: [...added, ...changed].flatMap(({ $id, ...components }) =>
        Object.entries(components).map(([name, value]) => [$id, name, value]),
      ),
    }),
  };
}
