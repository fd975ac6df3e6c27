import { elfStore } from '../support/elf.js';

export function create(elf) {
  const store = elfStore(elf);
  const records = [];
  return {
    spawn: (values) => records.push({ id: records.length, ...values }) - 1,
    read: (id, name) => store.query(elf.getEntity(id))[name],
    update: (matches, change) => store.update(elf.updateEntitiesByPredicate(matches, change)),
    schedule(systems) {
      store.update(elf.setEntities(records));
      return () => systems.forEach((system) => system());
    },
  };
}

// State is immutable in Elf: a system is one update that replaces every record that it matches.
export const loops = {
  negate: (scene, a) => () =>
    scene.update(
      (entity) => a in entity,
      (entity) => ({ ...entity, [a]: -entity[a] }),
    ),
  swap: (scene, a, b) => () =>
    scene.update(
      (entity) => a in entity && b in entity,
      (entity) => ({ ...entity, [a]: entity[b], [b]: entity[a] }),
    ),
};
