export function create({ createWorld, addEntity, addComponent, query }, names, capacity, way) {
  const options = { buffered: true };
  const world = createWorld();
  const types = Object.fromEntries(
    names.map((name) => [name, { value: new Float64Array(capacity + 1) }]),
  );
  return {
    world,
    types,
    query:
      way === 'buffered' ? (terms) => query(world, terms, options) : (terms) => query(world, terms),
    spawn(values) {
      const id = addEntity(world);
      for (const [name, value] of Object.entries(values)) {
        addComponent(world, id, types[name]);
        types[name].value[id] = value;
      }
      return id;
    },
    read: (id, name) => types[name].value[id],
  };
}

export const loops = {
  negate({ types, query }, name) {
    const terms = [types[name]];
    const { value } = types[name];
    return () => {
      const ids = query(terms);
      for (let i = 0; i < ids.length; i++) value[ids[i]] = -value[ids[i]];
    };
  },
  swap({ types, query }, first, second) {
    const terms = [types[first], types[second]];
    const [{ value: a }, { value: b }] = terms;
    return () => {
      const ids = query(terms);
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        const held = a[id];
        a[id] = b[id];
        b[id] = held;
      }
    };
  },
};

/** The same loops over ids that come as a `Uint32Array`. */
export const buffered = loops;
