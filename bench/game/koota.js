import { times } from '../support/data.js';
import { SENT, unitOf } from './model.js';

// koota has neither patches nor sorted views, so both are built here from its events.

/** Gives a function that makes the patch since its last call, as plain data. */
function trackPatches(world, types) {
  let removed = [];
  world.onRemove(types.Position, (entity) => removed.push(entity));
  const tracked = SENT.map((name) => {
    const dirty = new Set();
    world.onAdd(types[name], (entity) => dirty.add(entity));
    world.onChange(types[name], (entity) => dirty.add(entity));
    world.onRemove(types[name], (entity) => dirty.delete(entity));
    return { name, type: types[name], dirty };
  });
  return () => {
    const patch = { removed, written: [] };
    removed = [];
    for (const { name, type, dirty } of tracked) {
      for (const entity of dirty) patch.written.push([entity, name, entity.get(type)]);
      dirty.clear();
    }
    return patch;
  };
}

/** Gives a function that sorts the last ranking again, which is quick because little has moved. */
function trackRanking(world, Score, points) {
  let ranking = [...world.query(Score)];
  const added = [];
  world.onAdd(Score, (entity) => added.push(entity));
  return () => {
    ranking = [...ranking, ...added].filter((entity) => entity.isAlive());
    added.length = 0;
    return ranking.sort((a, b) => points[b.id()] - points[a.id()]);
  };
}

export function createGame({ createWorld, createQuery, getStore, trait, Not }, plan) {
  const { count, churn, onPatch, onRanking } = plan;
  const types = {
    Position: trait({ x: 0.5, y: 0.5 }),
    Velocity: trait({ x: 0.5, y: 0.5 }),
    Health: trait({ points: 100 }),
    Sprite: trait({ frame: 0 }),
    Weapon: trait({ cooldown: 0 }),
    Score: trait({ points: 0.5 }),
    Burning: trait({ left: 5 }),
  };
  const { Position, Velocity, Health, Sprite, Weapon, Score, Burning } = types;
  const world = createWorld();
  const spawnUnit = (serial) =>
    world.spawn(...Object.entries(unitOf(serial)).map(([name, value]) => types[name](value)));
  const entities = times(count, spawnUnit);
  let serial = count;

  /** A system that loops over the stores itself, which is koota's fastest way. */
  const system = (terms, loop) => {
    const query = createQuery(...terms);
    return () => world.query(query).useStores(loop);
  };

  const systems = Object.values({
    despawn() {
      for (let i = 0; i < churn; i++) entities[(serial + i) % count].destroy();
    },
    spawn() {
      for (let i = 0; i < churn; i++, serial++) entities[serial % count] = spawnUnit(serial);
    },
    gravity: system([Velocity], ([{ y }], members) => {
      for (let i = 0; i < members.length; i++) y[members[i].id()] -= 0.125;
    }),
    drag: system([Velocity], ([{ x }], members) => {
      for (let i = 0; i < members.length; i++) x[members[i].id()] *= 0.99;
    }),
    move: system([Position, Velocity], ([position, velocity], members) => {
      for (let i = 0; i < members.length; i++) {
        const id = members[i].id();
        position.x[id] += velocity.x[id];
        position.y[id] += velocity.y[id];
        members[i].changed(Position);
      }
    }),
    bounce: system([Position, Velocity], ([position, velocity], members) => {
      for (let i = 0; i < members.length; i++) {
        const id = members[i].id();
        if (position.y[id] < 0) velocity.y[id] = 1.5;
      }
    }),
    reload: system([Weapon], ([{ cooldown }], members) => {
      for (let i = 0; i < members.length; i++) cooldown[members[i].id()]--;
    }),
    fire: system([Weapon, Score], ([{ cooldown }, { points }], members) => {
      for (let i = 0; i < members.length; i++) {
        const id = members[i].id();
        if (cooldown[id] > 0) continue;
        cooldown[id] = 20;
        points[id] += 1;
        members[i].changed(Score);
        members[i].add(Burning);
      }
    }),
    burn: system([Health, Burning], ([{ points }], members) => {
      for (let i = 0; i < members.length; i++) {
        points[members[i].id()] -= 2;
        members[i].changed(Health);
      }
    }),
    cool: system([Burning], ([{ left }], members) => {
      for (let i = 0; i < members.length; i++) {
        const id = members[i].id();
        left[id]--;
        if (left[id] === 0) members[i].remove(Burning);
      }
    }),
    heal: system([Health, Not(Burning)], ([{ points }], members) => {
      for (let i = 0; i < members.length; i++) {
        const id = members[i].id();
        if (points[id] >= 100) continue;
        points[id] += 1;
        members[i].changed(Health);
      }
    }),
    animate: system([Sprite], ([{ frame }], members) => {
      for (let i = 0; i < members.length; i++) {
        const id = members[i].id();
        frame[id] = (frame[id] + 1) % 8;
      }
    }),
  });

  const nextRanking = trackRanking(world, Score, getStore(world, Score).points);
  const nextPatch = trackPatches(world, types);

  return {
    entities,
    types,
    frame() {
      for (const run of systems) run();
      onRanking(nextRanking());
      onPatch(nextPatch());
    },
    idOf: (entity) => entity,
    readPatch: (patch) => patch,
  };
}
