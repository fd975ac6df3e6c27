import { describe, expect, test } from '@jest/globals';
import { linkChanged$, linkRemoved$, relation, sources$, targets$, World } from 'rx-world';
import { DONE, Health, named, record, refusal, spawn, watch } from '../../helpers';
import { Aims, cast, ChildOf, Likes, Owes, watchLinks, word } from './fixtures';

describe('links', () => {
  test('a source has many targets, in order of linking, and a repeat is no event', () => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    const log = watchLinks(world, Likes);
    a.add(Likes(c), Likes(b)).add(Likes(c));
    expect([word(a.targets(Likes)), word(b.sources(Likes))]).toEqual(['cb', 'a']);
    expect(a.target(Likes)).toBe(c);
    expect([a.has(Likes), a.has(Likes(b)), a.has(Likes(a))]).toEqual([true, true, false]);
    expect(log).toEqual(['+a>c', '+a>b']);
  });

  test('an exclusive link replaces the old one without leaving the any-target query', () => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    const log = watch(world.query(Aims), watchLinks(world, Aims));
    a.add(Aims(b)).add(Aims(c));
    expect(log).toEqual(['+a', '+a>b', '-a>b', '~a', '+a>c']);
    expect([word(a.targets(Aims)), word(b.sources(Aims))]).toEqual(['c', '']);
  });

  test('the any-target query matches until the last link goes', () => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    a.add(Likes(b), Likes(c));
    const log = watchLinks(world, Likes);
    const sizes = record(world.query(Likes).size$);
    a.remove(Likes(b)).remove(Likes(b));
    expect(sizes).toEqual([1]);
    a.remove(Likes(c));
    expect([sizes, log]).toEqual([
      [1, 0],
      ['-a>b', '-a>c'],
    ]);
  });

  test('removing the bare relation removes every link', () => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    a.add(Likes(b), Likes(c), Aims(b));
    const log = watchLinks(world, Likes);
    a.remove(Likes);
    expect(log).toEqual(['-a>b', '-a>c']);
    expect([a.has(Likes), a.has(Aims), c.sources(Likes).length]).toEqual([false, true, 0]);
  });

  test('removing either end removes the link, and it does not come back with the entity', () => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    a.add(Likes(b));
    b.add(Health, Likes(c), Likes(b));
    const log = watchLinks(world, Likes);
    b.destroy();
    world.addEntity(b);
    expect(log).toEqual(['-a>b', '-b>c', '-b>b']);
    expect([world.query(Likes).size, c.sources(Likes).length, b.has(Health)]).toEqual([0, 0, true]);
  });
});

describe('data on links', () => {
  test('each link has its own, and set announces only a difference', () => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    a.add(Owes(b, { amount: 1 }), Owes(c));
    const log = record(linkChanged$(world, Owes), (link) => [
      word([link.source, link.target]),
      link.previous?.amount,
      link.data.amount,
    ]);
    a.set(Owes(c), { amount: 5 }).set(Owes(c), { amount: 5 });
    a.add(Owes(b, { amount: 2 })).changed(Owes(c));
    expect(log).toEqual([
      ['ac', 0, 5],
      ['ab', 1, 2],
      ['ac', undefined, 5],
    ]);
    expect(word(a.targets(Owes))).toBe('bc');
  });

  test('a removed link is announced with its data', () => {
    const world = new World();
    const [a, b] = cast(world, 'ab');
    const log = record(linkRemoved$(world, Owes), ({ data }) => data);
    a.add(Owes(b, { amount: 3 }));
    b.destroy();
    expect(log).toEqual([{ amount: 3 }]);
  });

  test('a factory makes the data of each link', () => {
    const Shares = relation('Shares', { data: () => new Set<string>() });
    const [a, b, c] = cast(new World(), 'abc');
    const given = new Set(['map']);
    a.add(Shares(a), Shares(b), Shares(c, given));
    expect(a.require(Shares(a))).not.toBe(a.require(Shares(b)));
    expect(a.get(Shares(c))).toBe(given);
  });

  test('the bare relation gives the data of the first link, in every kind of read', () => {
    const world = new World();
    const [a, b, c, p] = cast(world, 'abcp');
    a.add(ChildOf(p), Owes(b, { amount: 1 }), Owes(c, { amount: 2 }));
    const read = () => [
      a.require(Owes).amount,
      world.query(Owes).columns()[0][0].amount,
      world.query(ChildOf(p), Owes).columns()[0][0].amount,
    ];
    const log = record(a.component$(Owes), (data) => data?.amount);
    expect(read()).toEqual([1, 1, 1]);
    a.remove(Owes(b));
    expect(read()).toEqual([2, 2, 2]);
    a.add(Owes(c, { amount: 3 }));
    expect(read()).toEqual([3, 3, 3]);
    expect(log).toEqual([1, 2, 3]);
  });

  test('component$ of a pair follows that link alone', () => {
    const [a, b, c] = cast(new World(), 'abc');
    const log = record(a.component$(Owes(b)), (data) => data?.amount);
    a.add(Owes(c)).add(Owes(b)).set(Owes(c), { amount: 9 }).set(Owes(b), { amount: 1 });
    b.destroy();
    expect(log).toEqual([undefined, 0, 1, undefined]);
  });
});

describe('targets$ and sources$', () => {
  test('give each new list, once per batch, and complete when the entity leaves', () => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    const targets = record(targets$(a, Owes), word);
    const sources = record(sources$(b, Owes), word);
    world.batch(() => [a.add(Owes(b), Owes(c)), c.add(Owes(b))]);
    a.set(Owes(b), { amount: 1 }).add(Likes(b));
    world.batch(() => b.add(Owes(b)).remove(Owes));
    b.destroy();
    a.destroy();
    expect(targets).toEqual(['', 'bc', 'c', '', DONE]);
    expect(sources).toEqual(['', 'ac', '', DONE]);
  });

  test('follow an entity into a world, and end with that world', () => {
    const world = new World();
    const p = named('p');
    const log = record(sources$(p, Likes), word);
    world.addEntity(p);
    spawn(world, 'a', Likes(p));
    world.dispose();
    expect(log).toEqual(['', 'a', '', DONE]);
  });
});

describe('an entity outside a world', () => {
  test('holds its links, which its targets learn of when it is added', () => {
    const world = new World();
    const [p] = cast(world, 'p');
    const log = watch(world.query(ChildOf(p)), watchLinks(world, ChildOf));
    const a = named('a', ChildOf(p));
    expect([word(a.targets(ChildOf)), word(p.sources(ChildOf)), log]).toEqual(['p', '', []]);
    world.addEntity(a);
    expect([word(p.sources(ChildOf)), log]).toEqual(['a', ['+a', '+a>p']]);
  });

  test('is refused whole if a target has gone, and accepted without that link', () => {
    const world = new World();
    const [p, q] = cast(world, 'pq');
    const a = named('a', Likes(p), Likes(q));
    q.destroy();
    expect(refusal(() => world.addEntity(a)).code).toBe('OTHER_WORLD');
    expect([a.isAlive, word(a.targets(Likes)), word(p.sources(Likes))]).toEqual([false, 'pq', '']);
    world.addEntity(a.remove(Likes(q)));
    expect(word(p.sources(Likes))).toBe('a');
  });
});

describe('world.resources as a source', () => {
  test('is in no query, outlives a cascade, and loses the link with the target', () => {
    const world = new World();
    const [p] = cast(world, 'p');
    const children = world.query(ChildOf(p));
    const log = record(targets$(world.resources, ChildOf), word);
    world.resources.add(Health, ChildOf(p));
    expect([children.size, world.query(ChildOf).size]).toEqual([0, 0]);
    expect(p.sources(ChildOf)[0]).toBe(world.resources);
    p.destroy();
    expect([log, world.resources.has(Health)]).toEqual([['', 'p', ''], true]);
  });
});
