import assert from 'node:assert/strict';

/**
 * Each variant names a module in this folder, and the export of it that holds its loops.
 * The module's `create(library, names, capacity, way)` gives `{ spawn(values), read(entity, name) }`
 * and, if the library runs systems itself, `schedule(systems)`. `negate(scene, a)` and
 * `swap(scene, a, b)` each give a system.
 */
const WAYS = {
  'rx-world:eachChunk': ['rx-world', 'eachChunk'],
  'rx-world:columns': ['rx-world', 'columns'],
  'rx-world:each': ['rx-world', 'each'],
  'koota:updateEach': ['koota', 'updateEach'],
  'koota:objects': ['koota', 'objects'],
  'koota:useStores': ['koota', 'useStores'],
  'miniplex:numbers': ['miniplex', 'numbers'],
  'miniplex:objects': ['miniplex', 'objects'],
  bitecs: ['bitecs', 'loops'],
  piecs: ['piecs', 'loops'],
  elf: ['elf', 'loops'],
  bare: ['bare', 'loops'],
};

/** What each operation does to a plain record. */
const MODEL = {
  negate: (record, a) => (record[a] = -record[a]),
  swap: (record, a, b) => ([record[a], record[b]] = [record[b], record[a]]),
};

function advance(record, systems) {
  for (const [operation, ...names] of systems) {
    if (names.every((name) => name in record)) MODEL[operation](record, ...names);
  }
}

/** The record after `steps` steps. It repeats itself soon, so only the last lap is played. */
function expectedAfter(initial, systems, steps) {
  const states = [initial];
  for (;;) {
    const next = { ...states.at(-1) };
    advance(next, systems);
    if (Object.keys(next).every((name) => next[name] === initial[name])) break;
    states.push(next);
  }
  return states[steps % states.length];
}

async function build(library, [file, way], { groups, systems }) {
  let next = 0.5;
  const records = groups.flatMap(([count, names]) =>
    Array.from({ length: count }, () => Object.fromEntries(names.map((name) => [name, next++]))),
  );
  const { create } = await import(`./${file}.js`);
  const names = [...new Set(groups.flatMap((group) => group[1]))];
  const scene = create(library, names, records.length, way);
  const entities = records.map((record) => scene.spawn(record));

  // In an app each system is code of its own, which the engine optimises for its own components.
  // Loading the module anew for each system gives the same, without writing every loop five times.
  const loops = await Promise.all(
    systems.map(async ([operation, ...terms], index) => {
      const copy = await import(`./${file}.js?system=${index}`);
      return copy[way][operation](scene, ...terms);
    }),
  );

  return {
    step:
      scene.schedule?.(loops) ??
      (() => {
        for (const loop of loops) loop();
      }),
    check(steps) {
      records.forEach((record, index) => {
        for (const [name, value] of Object.entries(expectedAfter(record, systems, steps))) {
          assert.equal(scene.read(entities[index], name), value);
        }
      });
    },
  };
}

/** The variants of a case with `groups` of `[count, names]` and `systems` of `[operation, ...names]`. */
export const iterationVariants = (plan) =>
  Object.fromEntries(
    Object.entries(WAYS).map(([variant, way]) => [variant, (library) => build(library, way, plan)]),
  );
