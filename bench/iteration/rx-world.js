import { valueClass } from '../support/data.js';

export function create({ World, packed }, names, _capacity, way) {
  const isPacked = way === 'eachChunk';
  const define = (name) => (isPacked ? packed(name, { value: 'f64' }) : valueClass());
  const make = (Type, value) => (isPacked ? Type({ value }) : new Type(value));
  const types = Object.fromEntries(names.map((name) => [name, define(name)]));
  const world = new World();
  return {
    query: (...terms) => world.query(...terms.map((name) => types[name])),
    spawn: (values) =>
      world.spawn(...Object.entries(values).map(([name, value]) => make(types[name], value))),
    read: (entity, name) => entity.get(types[name]).value,
  };
}

export const eachChunk = {
  negate(scene, name) {
    const query = scene.query(name);
    return () =>
      query.eachChunk(({ start, end }, { value }) => {
        for (let i = start; i < end; i++) value[i] = -value[i];
      });
  },
  swap(scene, first, second) {
    const query = scene.query(first, second);
    return () =>
      query.eachChunk(({ start, end }, { value: a }, { value: b }) => {
        for (let i = start; i < end; i++) {
          const held = a[i];
          a[i] = b[i];
          b[i] = held;
        }
      });
  },
};

export const columns = {
  negate(scene, name) {
    const query = scene.query(name);
    return () => {
      const [a] = query.columns();
      for (let i = 0; i < a.length; i++) a[i].value = -a[i].value;
    };
  },
  swap(scene, first, second) {
    const query = scene.query(first, second);
    return () => {
      const [a, b] = query.columns();
      for (let i = 0; i < a.length; i++) {
        const held = a[i].value;
        a[i].value = b[i].value;
        b[i].value = held;
      }
    };
  },
};

export const each = {
  negate(scene, name) {
    const query = scene.query(name);
    return () =>
      query.each((_entity, a) => {
        a.value = -a.value;
      });
  },
  swap(scene, first, second) {
    const query = scene.query(first, second);
    return () =>
      query.each((_entity, a, b) => {
        const held = a.value;
        a.value = b.value;
        b.value = held;
      });
  },
};
