import { asLiteral, compile } from '../support/code.js';
import { elfStore } from '../support/elf.js';

export function create(elf) {
  const store = elfStore(elf);
  const records = [];
  return {
    spawn: (values) => records.push(asLiteral({ id: records.length, ...values })) - 1,
    read: (id, name) => store.query(elf.getEntity(id))[name],
    system(matches, change) {
      const update = elf.updateEntitiesByPredicate(compile(matches), compile(change));
      return () => store.update(update);
    },
    schedule(systems) {
      store.update(elf.setEntities(records));
      return () => systems.forEach((system) => system());
    },
  };
}

// State is immutable in Elf: a system is one update that replaces every record that it matches.
export const loops = {
  negate: ({ system }, a) =>
    system(
      `(entity) => entity.${a} !== undefined`,
      `(entity) => ({ ...entity, ${a}: -entity.${a} })`,
    ),
  swap: ({ system }, a, b) =>
    system(
      `(entity) => entity.${a} !== undefined && entity.${b} !== undefined`,
      `(entity) => ({ ...entity, ${a}: entity.${b}, ${b}: entity.${a} })`,
    ),
};
