import assert from 'node:assert/strict';
import { map } from 'rxjs';
import { faster } from '../harness/targets.js';
import { times } from '../support/data.js';
import { elfStore } from '../support/elf.js';

const name = 'sorted_view';
const COUNT = 10_000;

/** Scatters the integers over 0 to 1, no two alike. */
const rankOf = (n) => (Math.imul(n + 1, 0x9e3779b1) >>> 0) / 2 ** 32;
const records = () => times(COUNT, (id) => ({ id, done: id % 2 === 1, rank: rankOf(id) }));

/** Each step gives the next open row a new rank. `list$` has the open rows by rank. */
function sorted({ list$, set, idOf }) {
  const model = records();
  let list;
  let emissions = -1;
  let written = 0;
  list$.subscribe((next) => {
    list = next;
    emissions++;
  });
  return {
    step() {
      const id = (written * 2) % COUNT;
      set(id, (model[id].rank = rankOf(COUNT + written++)));
    },
    check(steps) {
      // Now and then a new rank leaves a row where it was, which need not be told.
      assert.ok(emissions >= Math.floor(steps * 0.99) && emissions <= steps);
      const open = model.filter(({ done }) => !done).sort((a, b) => a.rank - b.rank);
      assert.deepEqual(
        list.map(idOf),
        open.map(({ id }) => id),
      );
    },
  };
}

export const sortedView = {
  name,
  work: '10,000 entities, half of them in a sorted list with a subscriber; one update that moves a row',
  unit: 'µs',
  targets: [faster({ cases: [name], peers: ['elf'], atLeast: 20 })],
  variants: {
    'rx-world'({ World, component, createView }) {
      const Todo = component('Todo', { id: 0, done: false, rank: 0 });
      const world = new World();
      const entities = records().map((record) => world.spawn(Todo(record)));
      const view = createView(world.query(Todo), {
        where: (_entity, todo) => !todo.done,
        sortBy: (_entity, todo) => todo.rank,
      });
      return sorted({
        list$: view.entities$,
        set: (id, rank) => entities[id].set(Todo, { rank }),
        idOf: (entity) => entity.get(Todo).id,
      });
    },
    // Elf has a selector to filter with, and leaves sorting to an operator after it.
    elf(elf) {
      const store = elfStore(elf, records());
      return sorted({
        list$: store.pipe(
          elf.selectAllEntitiesApply({ filterEntity: (todo) => !todo.done }),
          map((todos) => todos.sort((a, b) => a.rank - b.rank)),
        ),
        set: (id, rank) => store.update(elf.updateEntities(id, { rank })),
        idOf: (todo) => todo.id,
      });
    },
  },
};
