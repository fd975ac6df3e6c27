import assert from 'node:assert/strict';
import { retainedBytes } from '../harness/measure.js';
import { times } from '../support/data.js';
import { elfQuery, elfStore } from '../support/elf.js';
import { motion } from '../support/motion.js';
import { piecsQuery } from '../support/piecs.js';

const name = 'memory';
const unit = 'B';

/** `build(library, count)` fills a world, and gives a function that counts the query's members. */
const bytesEach =
  (build) =>
  (library, { smoke }) => {
    const count = smoke ? 1000 : 100_000;
    const before = retainedBytes();
    const size = build(library, count);
    size();
    const after = retainedBytes();
    assert.equal(size(), count);
    return { value: (after - before) / count };
  };

const rxWorld = (storage) =>
  bytesEach((rx, count) => {
    const { world, query, spawn } = motion(rx, storage);
    for (let i = 0; i < count; i++) spawn(i + 0.5);
    return () => Math.min(world.size, query.size);
  });

const arrays = (length) => ({ x: new Float64Array(length), y: new Float64Array(length) });
const record = (id) => ({ position: { x: id + 0.5, y: 0.5 }, velocity: { x: 0.5, y: 0.25 } });

export const memory = {
  name,
  work: 'bytes for each of 100,000 entities with two 2-number components and one query',
  unit,
  once: true,
  targets: Object.entries({ 'rx-world:classes': 300, 'rx-world:packed': 220 }).map(
    ([label, atMost]) => ({ label, unit, atMost, value: (get) => get(name, label) }),
  ),
  variants: {
    'rx-world:classes': rxWorld('classes'),
    'rx-world:packed': rxWorld('packed'),
    koota: bytesEach(({ createWorld, trait }, count) => {
      const [P, V] = times(2, () => trait({ x: 0.5, y: 0.25 }));
      const world = createWorld();
      for (let i = 0; i < count; i++) world.spawn(P({ x: i + 0.5, y: 0.5 }), V);
      return () => world.query(P, V).length;
    }),
    miniplex: bytesEach(({ World }, count) => {
      const world = new World();
      const query = world.with('position', 'velocity').connect();
      for (let i = 0; i < count; i++) world.add(record(i));
      return () => Math.min(world.size, query.size);
    }),
    bitecs: bytesEach(({ createWorld, addEntity, addComponents, query }, count) => {
      const terms = times(2, () => arrays(count + 1));
      const world = createWorld();
      for (let i = 0; i < count; i++) addComponents(world, addEntity(world), ...terms);
      return () => query(world, terms).length;
    }),
    piecs: bytesEach((piecs, count) => {
      const world = new piecs.World();
      const terms = times(2, () => ({ id: world.createComponentId(), ...arrays(count) }));
      const prefab = world.prefabricate(terms);
      const size = piecsQuery(piecs, world, ...terms);
      world.initialize();
      for (let i = 0; i < count; i++) world.createEntity(prefab);
      // Naming the world and the arrays here keeps them from being collected.
      return () => (world.hasComponent(0, terms[0]) ? size() : 0);
    }),
    elf: bytesEach((elf, count) => {
      const store = elfStore(elf);
      store.update(elf.setEntities(times(count, (id) => ({ id, ...record(id) }))));
      const query = elfQuery(elf, store, 'position', 'velocity');
      return () => Math.min(store.query(elf.getEntitiesCount()), query.members.length);
    }),
    bare: bytesEach((_library, count) => {
      const components = times(2, () => arrays(count));
      return () => components[0].x.length;
    }),
  },
};
