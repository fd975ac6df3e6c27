export function create({ createWorld, createQuery, trait }, names, _capacity, way) {
  const define = () => (way === 'objects' ? trait(() => ({ value: 0.5 })) : trait({ value: 0.5 }));
  const traits = Object.fromEntries(names.map((name) => [name, define()]));
  const world = createWorld();
  return {
    world,
    query: (...terms) => createQuery(...terms.map((name) => traits[name])),
    spawn: (values) =>
      world.spawn(...Object.entries(values).map(([name, value]) => traits[name]({ value }))),
    read: (entity, name) => entity.get(traits[name]).value,
  };
}

// The other loops announce nothing, so koota is not asked to look for changes either.
const SILENT = { changeDetection: 'never' };

// Each callback is made once, as koota's README advises.
export const updateEach = {
  negate({ world, query }, name) {
    const members = query(name);
    const negate = ([a]) => {
      a.value = -a.value;
    };
    return () => world.query(members).updateEach(negate, SILENT);
  },
  swap({ world, query }, first, second) {
    const members = query(first, second);
    const swap = ([a, b]) => {
      const held = a.value;
      a.value = b.value;
      b.value = held;
    };
    return () => world.query(members).updateEach(swap, SILENT);
  },
};

/** The same loops over traits that are stored as objects, which `updateEach` need not copy. */
export const objects = updateEach;

export const useStores = {
  negate({ world, query }, name) {
    const members = query(name);
    return () =>
      world.query(members).useStores(([{ value }], entities) => {
        for (let i = 0; i < entities.length; i++) {
          const id = entities[i].id();
          value[id] = -value[id];
        }
      });
  },
  swap({ world, query }, first, second) {
    const members = query(first, second);
    return () =>
      world.query(members).useStores(([{ value: a }, { value: b }], entities) => {
        for (let i = 0; i < entities.length; i++) {
          const id = entities[i].id();
          const held = a[id];
          a[id] = b[id];
          b[id] = held;
        }
      });
  },
};
