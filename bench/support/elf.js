import { compile } from './code.js';

/** An Elf store of entities, which are records with an `id` and a key for each component. */
export const elfStore = (elf, initialValue = []) =>
  elf.createStore({ name: 'bench' }, elf.withEntities({ initialValue }));

/** A live query: a subscription that keeps the entities with all of `keys` in `members`. */
export function elfQuery(elf, store, ...keys) {
  const query = { members: [] };
  const tests = keys.map((key) => `entity.${key} !== undefined`);
  store
    .pipe(elf.selectManyByPredicate(compile(`(entity) => ${tests.join(' && ')}`)))
    .subscribe((members) => (query.members = members));
  return query;
}
