export function create({ World }) {
  const world = new World();
  return {
    world,
    spawn: (values) =>
      world.add(
        Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
      ),
    read: (entity, name) => entity[name].value,
  };
}

// `for…of` over a query that is kept is the loop that miniplex recommends.
export const loops = {
  negate({ world }, name) {
    const query = world.with(name).connect();
    return () => {
      for (const { [name]: a } of query) a.value = -a.value;
    };
  },
  swap({ world }, first, second) {
    const query = world.with(first, second).connect();
    return () => {
      for (const { [first]: a, [second]: b } of query) {
        const held = a.value;
        a.value = b.value;
        b.value = held;
      }
    };
  },
};
