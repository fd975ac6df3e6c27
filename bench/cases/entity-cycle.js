import { FULL_PEERS, faster } from '../harness/targets.js';
import { COUNT, cycle } from '../support/cycle.js';
import { times, valueClass } from '../support/data.js';
import { elfQuery, elfStore } from '../support/elf.js';
import { piecsQuery } from '../support/piecs.js';

const name = 'entity_cycle';
const entities = new Array(COUNT).fill(0);

export const entityCycle = {
  name,
  work: 'spawn 1,000 with one component, destroy them',
  unit: 'µs',
  targets: [
    faster({ cases: [name], peers: FULL_PEERS, atLeast: 5 }),
    faster({ cases: [name], peers: ['piecs'], atLeast: 1, note: 'stretch goal' }),
  ],
  variants: {
    'rx-world'({ World }) {
      const A = valueClass();
      const world = new World();
      const query = world.query(A);
      return cycle({
        fill() {
          for (let i = 0; i < COUNT; i++) entities[i] = world.spawn(new A(i + 0.5));
        },
        empty() {
          for (let i = 0; i < COUNT; i++) entities[i].destroy();
        },
        size: () => query.size,
      });
    },
    koota({ createWorld, createQuery, trait }) {
      const A = trait({ value: 0.5 });
      const world = createWorld();
      const query = createQuery(A);
      return cycle({
        fill() {
          for (let i = 0; i < COUNT; i++) entities[i] = world.spawn(A({ value: i + 0.5 }));
        },
        empty() {
          for (let i = 0; i < COUNT; i++) entities[i].destroy();
        },
        size: () => world.query(query).length,
      });
    },
    miniplex({ World }) {
      const world = new World();
      const query = world.with('a').connect();
      return cycle({
        fill() {
          for (let i = 0; i < COUNT; i++) entities[i] = world.add({ a: i + 0.5 });
        },
        empty() {
          for (let i = 0; i < COUNT; i++) world.remove(entities[i]);
        },
        size: () => query.size,
      });
    },
    bitecs({ createWorld, addEntity, addComponent, removeEntity, query }) {
      const A = { value: new Float64Array(COUNT + 1) };
      const world = createWorld();
      const terms = [A];
      return cycle({
        fill() {
          for (let i = 0; i < COUNT; i++) {
            const id = addEntity(world);
            entities[i] = id;
            addComponent(world, id, A);
            A.value[id] = i + 0.5;
          }
        },
        empty() {
          for (let i = 0; i < COUNT; i++) removeEntity(world, entities[i]);
        },
        size: () => query(world, terms).length,
      });
    },
    piecs(piecs) {
      const world = new piecs.World();
      const A = { id: world.createComponentId(), value: new Float64Array(COUNT) };
      const prefab = world.prefabricate([A]);
      const size = piecsQuery(piecs, world, A);
      world.initialize();
      return cycle({
        fill() {
          for (let i = 0; i < COUNT; i++) {
            entities[i] = world.createEntity(prefab);
            A.value[entities[i]] = i + 0.5;
          }
        },
        empty() {
          for (let i = 0; i < COUNT; i++) world.deleteEntity(entities[i]);
        },
        size,
      });
    },
    elf(elf) {
      const store = elfStore(elf);
      const query = elfQuery(elf, store, 'a');
      const ids = times(COUNT, (id) => id);
      return cycle({
        fill: () => store.update(elf.addEntities(ids.map((id) => ({ id, a: id + 0.5 })))),
        empty: () => store.update(elf.deleteEntities(ids)),
        size: () => query.members.length,
      });
    },
    bare() {
      const members = [];
      return cycle({
        fill() {
          for (let i = 0; i < COUNT; i++) members.push({ a: { value: i + 0.5 } });
        },
        empty() {
          for (let i = 0; i < COUNT; i++) members.pop();
        },
        size: () => members.length,
      });
    },
  },
};
