import { asLiteral, compile } from '../support/code.js';

// A component in miniplex is any property: a number (`entity.A`) or an object (`entity.A.value`).
export function create({ World }, _names, _capacity, way) {
  const world = new World();
  const holdsNumbers = way === 'numbers';
  const toComponent = ([name, value]) => [name, holdsNumbers ? value : { value }];
  return {
    world,
    spawn: (values) =>
      world.add(asLiteral(Object.fromEntries(Object.entries(values).map(toComponent)))),
    read: (entity, name) => (holdsNumbers ? entity[name] : entity[name].value),
  };
}

/** A system over `entities`, which is faster than the query's iterator and safe if none is removed. */
function system(world, names, body) {
  const query = world.with(...names).connect();
  return compile(`(query) => () => {
    const { entities } = query;
    for (let i = 0; i < entities.length; i++) {
      const entity = entities[i];
      ${body}
    }
  }`)(query);
}

export const numbers = {
  negate: ({ world }, a) => system(world, [a], `entity.${a} = -entity.${a};`),
  swap: ({ world }, a, b) =>
    system(
      world,
      [a, b],
      `const held = entity.${a}; entity.${a} = entity.${b}; entity.${b} = held;`,
    ),
};

export const objects = {
  negate: ({ world }, a) => system(world, [a], `const a = entity.${a}; a.value = -a.value;`),
  swap: ({ world }, a, b) =>
    system(
      world,
      [a, b],
      `const { ${a}: a, ${b}: b } = entity; const held = a.value; a.value = b.value; b.value = held;`,
    ),
};
