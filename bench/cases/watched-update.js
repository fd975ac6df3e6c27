import assert from 'node:assert/strict';
import { faster } from '../harness/targets.js';
import { times, valueClass } from '../support/data.js';
import { elfStore } from '../support/elf.js';

const name = 'watched_update';
const COUNT = 10_000;
const WATCHED = 1000;
const WRITES = 100;
const STRIDE = COUNT / WATCHED;

/**
 * Every tenth entity is watched, and each step gives the next hundred of those a new value.
 * `watch(index, listener)` must pass each new value of that entity to the listener.
 */
function watched({ watch, set, batch = (write) => write() }) {
  const seen = new Float64Array(WATCHED);
  let calls = 0;
  for (let i = 0; i < WATCHED; i++) {
    watch(i * STRIDE, (value) => {
      seen[i] = value;
      calls++;
    });
  }
  seen.fill(0);
  calls = 0;
  let written = 0;
  const write = () => {
    for (let i = 0; i < WRITES; i++, written++) set((written % WATCHED) * STRIDE, written + 1.5);
  };
  return {
    step: () => batch(write),
    check(steps) {
      assert.equal(calls, steps * WRITES);
      for (let n = Math.max(0, calls - WATCHED); n < calls; n++) {
        assert.equal(seen[n % WATCHED], n + 1.5);
      }
    },
  };
}

export const watchedUpdate = {
  name,
  work: '10,000 entities, 1,000 each watched by a subscriber of its own; set 100',
  unit: 'µs',
  targets: [
    faster({ cases: [name], peers: ['koota:routed'], atLeast: 1 }),
    faster({ cases: [name], peers: ['bitecs:routed'] }),
    faster({ cases: [name], peers: ['elf:batched'] }),
  ],
  variants: {
    'rx-world'({ World }) {
      const A = valueClass();
      const world = new World();
      const entities = times(COUNT, () => world.spawn(new A(0.5)));
      return watched({
        watch: (index, listener) =>
          entities[index].component$(A).subscribe((a) => listener(a.value)),
        set: (index, value) => entities[index].set(A, { value }),
      });
    },
    // koota and bitECS announce changes by component: one subscriber finds the entity's listener.
    'koota:routed'({ createWorld, trait }) {
      const A = trait({ value: 0.5 });
      const world = createWorld();
      const entities = times(COUNT, () => world.spawn(A));
      const listeners = new Map();
      world.onChange(A, (entity) => listeners.get(entity)?.(entity.get(A).value));
      return watched({
        watch: (index, listener) => listeners.set(entities[index], listener),
        set: (index, value) => entities[index].set(A, { value }),
      });
    },
    'bitecs:routed'({ createWorld, addEntity, addComponent, setComponent, observe, onSet }) {
      const A = { value: new Float64Array(COUNT + 1) };
      const world = createWorld();
      const ids = times(COUNT, () => addEntity(world));
      for (const id of ids) addComponent(world, id, A);
      const listeners = new Map();
      observe(world, onSet(A), (id, { value }) => {
        A.value[id] = value;
        listeners.get(id)?.(value);
      });
      return watched({
        watch: (index, listener) => listeners.set(ids[index], listener),
        set: (index, value) => setComponent(world, ids[index], A, { value }),
      });
    },
    // The hundred writes as one update, so that subscribers hear nothing until the last is made.
    'elf:batched'(elf) {
      const records = times(COUNT, (id) => ({ id, value: 0.5 }));
      const store = elfStore(elf, records);
      const pending = new Map();
      const change = ({ id }) => ({ id, value: pending.get(id) });
      return watched({
        watch: (id, listener) =>
          store.pipe(elf.selectEntity(id)).subscribe(({ value }) => listener(value)),
        set: (id, value) => pending.set(id, value),
        batch(write) {
          pending.clear();
          write();
          store.update(elf.updateEntities([...pending.keys()], change));
        },
      });
    },
    bare() {
      const entities = times(COUNT, () => ({ value: 0.5, listener: undefined }));
      return watched({
        watch: (index, listener) => (entities[index].listener = listener),
        set(index, value) {
          entities[index].value = value;
          entities[index].listener?.(value);
        },
      });
    },
  },
};
