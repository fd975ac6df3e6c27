export function create({ createWorld, addEntity, addComponent, query }, names, capacity) {
  const world = createWorld();
  const types = Object.fromEntries(
    names.map((name) => [name, { value: new Float64Array(capacity + 1) }]),
  );
  return {
    world,
    types,
    query,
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
  negate({ world, types, query }, name) {
    const terms = [types[name]];
    const { value } = types[name];
    return () => {
      const ids = query(world, terms);
      for (let i = 0; i < ids.length; i++) value[ids[i]] = -value[ids[i]];
    };
  },
  swap({ world, types, query }, first, second) {
    const terms = [types[first], types[second]];
    const [{ value: a }, { value: b }] = terms;
    return () => {
      const ids = query(world, terms);
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        const held = a[id];
        a[id] = b[id];
        b[id] = held;
      }
    };
  },
};
