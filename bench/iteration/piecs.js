export function create({ World, createEntitySystem }, names, capacity) {
  const world = new World();
  const types = Object.fromEntries(
    names.map((name) => [
      name,
      { id: world.createComponentId(), value: new Float64Array(capacity) },
    ]),
  );
  return {
    types,
    system: (terms, execute) => createEntitySystem(execute, (query) => query.every(...terms)),
    spawn(values) {
      const id = world.createEntity(world.prefabricate(Object.keys(values).map((n) => types[n])));
      for (const [name, value] of Object.entries(values)) types[name].value[id] = value;
      return id;
    },
    read: (id, name) => types[name].value[id],
    schedule(systems) {
      for (const system of systems) world.registerSystem(system);
      world.initialize();
      return () => world.update();
    },
  };
}

export const loops = {
  negate({ types, system }, name) {
    const { value } = types[name];
    return system([types[name]], (ids) => {
      for (let i = 0, count = ids.length; i < count; i++) value[ids[i]] = -value[ids[i]];
    });
  },
  swap({ types, system }, first, second) {
    const a = types[first].value;
    const b = types[second].value;
    return system([types[first], types[second]], (ids) => {
      for (let i = 0, count = ids.length; i < count; i++) {
        const id = ids[i];
        const held = a[id];
        a[id] = b[id];
        b[id] = held;
      }
    });
  },
};
