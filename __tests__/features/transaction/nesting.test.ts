import { expect, test } from '@jest/globals';
import { component, createIndex, relation, World } from 'rx-world';
import { createHistory, createRegistry, load, transaction } from 'rx-world/persist';
import { record } from '../../helpers';

const Page = component('Page', { number: 0 });

function failing(world: World, work: () => unknown): void {
  const run = () =>
    transaction(world, () => {
      work();
      throw new Error('planned');
    });
  expect(run).toThrow('planned');
}

/** Makes two steps, runs `attempt`, and lists the page number before and after each undo. */
function numbersWhileUndoing(attempt: (world: World, turn: () => void) => void): number[] {
  const world = new World();
  const book = world.spawn(Page);
  createIndex(world, Page, ({ number }) => number, { unique: true });
  const history = createHistory(world);
  book.set(Page, { number: 10 });
  book.set(Page, { number: 20 });
  attempt(world, () => book.set(Page, { number: 30 }));
  const numbers = [book.require(Page).number];
  while (history.undo()) numbers.push(book.require(Page).number);
  return numbers;
}

test('an inner and an outer transaction that both fail leave the history as it was', () => {
  const numbers = numbersWhileUndoing((world, turn) => failing(world, () => failing(world, turn)));
  expect(numbers).toEqual([20, 10, 0]);
});

test('an outer transaction that fails takes back the step of an inner one that succeeded', () => {
  const numbers = numbersWhileUndoing((world, turn) =>
    failing(world, () => transaction(world, turn)),
  );
  expect(numbers).toEqual([20, 10, 0]);
});

test('a load that is refused inside a transaction leaves the history as it was', () => {
  const text = JSON.stringify([{ Page: { number: 5 } }, { Page: { number: 20 } }]);
  const numbers = numbersWhileUndoing((world) => {
    const merge = () => load(world, createRegistry({ Page }), text, { mode: 'merge' });
    expect(() => transaction(world, merge)).toThrow();
  });
  expect(numbers).toEqual([20, 10, 0]);
});

test('a query first made inside a failing transaction lists its members in the order of the world', () => {
  const world = new World();
  const pages = [1, 2, 3].map((number) => world.spawn(Page({ number })));
  failing(world, () => {
    pages[0]!.destroy();
    pages[1]!.remove(Page);
    world.query(Page).columns();
  });
  const query = world.query(Page);
  expect(query.entities.map((page) => page.require(Page).number)).toEqual([1, 2, 3]);
  expect(query.columns()[0].map(({ number }) => number)).toEqual([1, 2, 3]);
});

test('redoing a step that destroyed an entity and added it again brings back none of its links', () => {
  const Cites = relation('Cites');
  const world = new World();
  const source = world.spawn(Page);
  const essay = world.spawn(Page, Cites(source));
  const history = createHistory(world);
  world.batch(() => {
    essay.destroy();
    world.addEntity(essay);
  });
  history.undo();
  expect(essay.has(Cites(source))).toBe(true);
  history.redo();
  expect(essay.has(Cites)).toBe(false);
});

test('rolling back an edit and a removal inside update gives component$ nothing to emit', () => {
  const world = new World();
  const book = world.spawn(Page);
  const log = record(book.component$(Page), (page) => page?.number);
  failing(world, () =>
    world.query(Page).update((entity, page) => {
      page.number = 7;
      entity.remove(Page);
    }),
  );
  expect(log).toEqual([0]);
});

test('a transaction that fails inside update keeps the direct write that came before it', () => {
  const world = new World();
  const book = world.spawn(Page);
  const log = record(book.field$(Page, 'number'));
  world.query(Page).update((entity, page) => {
    page.number = 1;
    failing(world, () => entity.set(Page, { number: 2 }));
  });
  expect(log).toEqual([0, 1]);
});
