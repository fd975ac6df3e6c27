import assert from 'node:assert/strict';
import { asLiteral } from './code.js';
import { COUNT, cycle } from './cycle.js';
import { times, valueClass } from './data.js';
import { elfQuery, elfStore } from './elf.js';
import { piecsComponent, piecsQuery } from './piecs.js';

// Adding B to every entity and removing it again, in each library. The plan says how many
// components an entity has beside B (`own`, of which A is the first), whether B is a `tag`, how many
// `unrelated` queries are live, and whether the query on A and B is `observed` by `enter` and `leave`.
// An unrelated query asks for one of the entity's own components and for one that nobody has.
const libraries = {
  'rx-world'(rx, { own, tag, unrelated, observed, enter, leave }) {
    const types = times(own, valueClass);
    const B = tag
      ? rx.tag('B')
      : class {
          constructor(value) {
            this.value = value;
          }
        };
    const world = new rx.World();
    const query = world.query(types[0], B);
    const others = times(unrelated, (i) => world.query(types[i % own], rx.tag(`Other${i}`)));
    const entities = times(COUNT, () => world.spawn(...types.map((Type) => new Type(0.5))));
    if (observed) {
      query.added$.subscribe(enter);
      query.removed$.subscribe(leave);
    }
    return {
      fill() {
        for (let i = 0; i < COUNT; i++) entities[i].add(tag ? B : new B(i + 0.5));
      },
      empty() {
        for (let i = 0; i < COUNT; i++) entities[i].remove(B);
      },
      size: () => query.size,
      otherSizes: () => others.map((other) => other.size),
    };
  },

  koota({ createWorld, createQuery, trait }, { own, tag, unrelated, observed, enter, leave }) {
    const types = times(own, () => trait({ value: 0.5 }));
    const B = tag ? trait() : trait({ value: 0.5 });
    const world = createWorld();
    const query = createQuery(types[0], B);
    const others = times(unrelated, (i) => createQuery(types[i % own], trait()));
    const otherSizes = () => others.map((other) => world.query(other).length);
    otherSizes();
    const entities = times(COUNT, () => world.spawn(...types));
    if (observed) {
      world.onQueryAdd([types[0], B], enter);
      world.onQueryRemove([types[0], B], leave);
    }
    return {
      fill() {
        for (let i = 0; i < COUNT; i++) entities[i].add(tag ? B : B({ value: i + 0.5 }));
      },
      empty() {
        for (let i = 0; i < COUNT; i++) entities[i].remove(B);
      },
      size: () => world.query(query).length,
      otherSizes,
    };
  },

  miniplex({ World }, { own, tag, unrelated, observed, enter, leave }) {
    const keys = times(own, (i) => `own${i}`);
    const world = new World();
    const query = world.with(keys[0], 'b').connect();
    const others = times(unrelated, (i) => world.with(keys[i % own], `other${i}`).connect());
    const entities = times(COUNT, () =>
      world.add(asLiteral(Object.fromEntries(keys.map((key) => [key, 0.5])))),
    );
    if (observed) {
      query.onEntityAdded.subscribe(enter);
      query.onEntityRemoved.subscribe(leave);
    }
    return {
      fill() {
        for (let i = 0; i < COUNT; i++) {
          world.addComponent(entities[i], 'b', tag ? true : i + 0.5);
        }
      },
      empty() {
        for (let i = 0; i < COUNT; i++) world.removeComponent(entities[i], 'b');
      },
      size: () => query.size,
      otherSizes: () => others.map((other) => other.size),
    };
  },

  bitecs(bit, { own, tag, unrelated, observed, enter, leave }) {
    const { addComponent, removeComponent, query } = bit;
    const define = () => ({ value: new Float64Array(COUNT + 1).fill(0.5) });
    const types = times(own, define);
    const B = tag ? {} : define();
    const world = bit.createWorld();
    const terms = [types[0], B];
    const others = times(unrelated, (i) => [types[i % own], {}]);
    const otherSizes = () => others.map((other) => query(world, other).length);
    otherSizes();
    const ids = times(COUNT, () => bit.addEntity(world));
    for (const id of ids) for (const type of types) addComponent(world, id, type);
    if (observed) {
      bit.observe(world, bit.onAdd(...terms), enter);
      bit.observe(world, bit.onRemove(...terms), leave);
    }
    return {
      fill() {
        for (let i = 0; i < COUNT; i++) {
          addComponent(world, ids[i], B);
          if (!tag) B.value[ids[i]] = i + 0.5;
        }
      },
      empty() {
        for (let i = 0; i < COUNT; i++) removeComponent(world, ids[i], B);
      },
      size: () => query(world, terms).length,
      otherSizes,
    };
  },

  piecs(piecs, { own, tag, unrelated }) {
    const world = new piecs.World();
    const types = times(own, () => piecsComponent(world));
    const B = piecsComponent(world);
    const values = new Float64Array(COUNT);
    const size = piecsQuery(piecs, world, types[0], B);
    const others = times(unrelated, (i) =>
      piecsQuery(piecs, world, types[i % own], piecsComponent(world)),
    );
    const prefab = world.prefabricate(types);
    const prefabWithB = world.prefabricate([...types, B]);
    world.initialize();
    const ids = times(COUNT, () => world.createEntity(prefab));
    return {
      fill() {
        for (let i = 0; i < COUNT; i++) {
          world.transformEntity(ids[i], prefabWithB);
          if (!tag) values[ids[i]] = i + 0.5;
        }
      },
      empty() {
        for (let i = 0; i < COUNT; i++) world.transformEntity(ids[i], prefab);
      },
      size,
      otherSizes: () => others.map((other) => other()),
    };
  },

  elf(elf, { own, tag, unrelated }) {
    const keys = times(own, (i) => `own${i}`);
    const fields = Object.fromEntries(keys.map((key) => [key, 0.5]));
    const ids = times(COUNT, (id) => id);
    const records = ids.map((id) => asLiteral({ id, ...fields }));
    const store = elfStore(elf, records);
    const query = elfQuery(elf, store, keys[0], 'b');
    const others = times(unrelated, (i) => elfQuery(elf, store, keys[i % own], `other${i}`));
    const update = (change) => store.update(elf.updateEntities(ids, change));
    return {
      fill: () => update((entity) => ({ ...entity, b: tag ? true : entity.id + 0.5 })),
      empty: () => update((entity) => ({ ...entity, b: undefined })),
      size: () => query.members.length,
      otherSizes: () => others.map((other) => other.members.length),
    };
  },

  bare(_library, { tag, observed, enter, leave }) {
    const entities = times(COUNT, () => ({ a: { value: 0.5 }, b: undefined }));
    const members = [];
    return {
      fill() {
        for (let i = 0; i < COUNT; i++) {
          entities[i].b = tag ? true : { value: i + 0.5 };
          members.push(entities[i]);
          if (observed) enter(entities[i]);
        }
      },
      empty() {
        for (let i = 0; i < COUNT; i++) {
          const entity = members.pop();
          entity.b = undefined;
          if (observed) leave(entity);
        }
      },
      size: () => members.length,
    };
  },
};

const WITHOUT_EVENTS = ['piecs', 'elf'];

function build(setUp, library, plan) {
  const heard = { entered: 0, left: 0 };
  const enter = () => void heard.entered++;
  const leave = () => void heard.left++;
  const { otherSizes, ...halves } = setUp(library, { ...plan, enter, leave });
  return cycle({
    ...halves,
    check(steps) {
      const events = plan.observed ? steps * COUNT : 0;
      assert.deepEqual(heard, { entered: events, left: events });
      if (otherSizes) assert.deepEqual(otherSizes(), new Array(plan.unrelated).fill(0));
    },
  });
}

/** The variants of a case that adds and removes a component. */
export function toggleVariants({ own = 1, tag = false, unrelated = 0, observed = false } = {}) {
  const plan = { own, tag, unrelated, observed };
  return Object.fromEntries(
    Object.entries(libraries)
      .filter(([name]) => !(observed && WITHOUT_EVENTS.includes(name)))
      .map(([name, setUp]) => [name, (library) => build(setUp, library, plan)]),
  );
}
