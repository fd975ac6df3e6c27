import { describe, expect, test } from '@jest/globals';
import { Disabled, Entity, insertSource, moveSource, not, relation, World } from 'rx-world';
import { transaction } from 'rx-world/persist';
import { Dead, Health, watch } from '../../helpers';
import { cast, Likes, word } from './fixtures';

const Rents = relation('Rents', { exclusive: true, data: { price: 0 } });

/** A query with the members a, b and c, after many link writes that nothing listened to. */
function setUp() {
  const world = new World();
  const [a, b, c, d, p, q] = cast(world, 'abcdpq');
  const query = world.query(Rents(p));
  query.each(() => {});
  const churn = () => {
    for (let i = 0; i < 50; i++) world.spawn(Rents(p)).destroy();
  };
  [a, b, c].forEach((source, price) => source.add(Rents(p, { price })));
  churn();
  return { world, query, churn, a, b, c, d, p, q };
}

describe('a query for one pair that nothing has listened to', () => {
  test('answers every read', () => {
    const { query, a, b, d, p } = setUp();
    a.remove(Rents);
    d.add(Rents(p, { price: 3 }));
    b.add(Rents(p, { price: 9 }));
    const outside = new Entity().add(Rents(p));
    expect([word(query), query.size, query.first === b]).toEqual(['bcd', 3, true]);
    expect([a, d, outside].map((entity) => query.has(entity))).toEqual([false, true, false]);
    expect(query.columns()[0].map(({ price }) => price)).toEqual([9, 2, 3]);
  });

  test('gives the same array until its members change', () => {
    const { query, c, p } = setUp();
    const { entities } = query;
    query.each(() => {});
    moveSource(c, Rents(p), 0);
    expect(query.entities).toBe(entities);
  });

  test('keeps the order of joining when sources are moved or inserted', () => {
    const moved = setUp();
    moveSource(moved.a, Rents(moved.p), 2);
    moved.churn();
    const inserted = setUp();
    insertSource(inserted.d, Rents(inserted.p), 0);
    inserted.churn();
    expect([word(moved.query), word(inserted.query)]).toEqual(['abc', 'abcd']);
  });

  test('keeps the place of a source whose link is replaced and made again in one step', () => {
    const { query, a, p, q } = setUp();
    a.add(Rents(q), Rents(p));
    expect(word(query)).toBe('abc');
  });

  test('skips a disabled source, which joins last when it is enabled', () => {
    const { query, churn, a } = setUp();
    a.add(Health, Disabled);
    churn();
    expect(word(query)).toBe('bc');
    a.remove(Disabled);
    expect(word(query)).toBe('bca');
  });

  test.each<[string, (scene: ReturnType<typeof setUp>) => unknown]>([
    ['the resources', ({ world, p }) => world.resources.add(Rents(p))],
    ['an entity that enters disabled', ({ world, p }) => world.spawn(Rents(p), Disabled)],
    ['a source that is linked and disabled at once', ({ d, p }) => d.add(Rents(p), Disabled)],
  ])('skips %s', (_title, write) => {
    const scene = setUp();
    write(scene);
    expect(scene.query.size).toBe(3);
  });

  test.each<[string, (source: Entity) => unknown]>([
    ['unlinked', (source) => source.remove(Rents)],
    ['disabled', (source) => source.add(Disabled)],
    ['destroyed', (source) => source.destroy()],
  ])('keeps its order when a failed transaction %s a source', (_title, write) => {
    const { world, query, churn, a } = setUp();
    const fail = () => {
      write(a);
      churn();
      throw new Error('refused');
    };
    expect(() => transaction(world, fail)).toThrow('refused');
    expect(word(query)).toBe('abc');
  });

  test('tells a new subscriber of every later write', () => {
    const { query, churn, a, d, p } = setUp();
    const log = watch(query);
    churn();
    expect(log.splice(0)).toHaveLength(100);
    a.set(Rents(p), { price: 5 }).remove(Rents);
    d.add(Rents(p));
    expect(log).toEqual(['~a', '-a', '+d']);
  });

  test('loops safely over many writes', () => {
    const { query, churn, b, d, p } = setUp();
    const visited: Entity[] = [];
    query.each((entity) => {
      visited.push(entity);
      b.remove(Rents);
      d.add(Rents(p));
      churn();
    });
    expect([word(visited), word(query)]).toEqual(['ac', 'acd']);
  });
});

test('a source with many links follows the queries made before and after each link', () => {
  const world = new World();
  const [hub, ...targets] = cast(world, 'hpqrs');
  const queryOf = (target: Entity) => world.query(Likes(target), Health, not(Dead));
  const sizes = () => targets.map((target) => queryOf(target).size).join('');
  queryOf(targets[0]);
  queryOf(targets[1]);
  for (const target of targets) hub.add(Likes(target));
  expect(sizes()).toBe('0000');
  hub.add(Health);
  expect(sizes()).toBe('1111');
  hub.remove(Likes(targets[1])).add(Dead);
  expect(sizes()).toBe('0000');
  hub.remove(Dead);
  expect(sizes()).toBe('1011');
});

test('a source can be moved from every index to every other', () => {
  for (let from = 0; from < 5; from++) {
    for (let to = 0; to < 5; to++) {
      const [target, ...sources] = cast(new World(), 'pabcde');
      for (const source of sources) source.add(Likes(target));
      const [moved] = sources.splice(from, 1);
      sources.splice(to, 0, moved);
      moveSource(moved, Likes(target), to);
      expect(word(target.sources(Likes))).toBe(word(sources));
    }
  }
});
