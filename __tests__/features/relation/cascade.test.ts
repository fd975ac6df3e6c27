import { describe, expect, test } from '@jest/globals';
import { ancestors, descendants, relation, World } from 'rx-world';
import { nameOf, record, refusal, spawn, watch } from '../../helpers';
import { cast, ChildOf, Likes, watchLinks, word } from './fixtures';

const Needs = relation('Needs', { cascade: 'sources' });
const Owns = relation('Owns', { cascade: 'targets' });

describe('cascade', () => {
  test('from the middle of three generations leaves no dead entity in any list or query', () => {
    const world = new World();
    const [a, b, c, f] = cast(world, 'abcf');
    b.add(ChildOf(a));
    c.add(ChildOf(b));
    f.add(Likes(c), Likes(a));
    const queries = [[], [ChildOf], [ChildOf(a)], [ChildOf(b)], [Likes(c)]].map((terms) =>
      world.query(...terms),
    );
    const log = watch(world.query(), watchLinks(world, Likes, watchLinks(world, ChildOf)));
    b.destroy();
    expect(log).toEqual(['-f>c', '-b', '-b>a', '-c', '-c>b']);
    expect(queries.map(word)).toEqual(['af', '', '', '', '']);
    expect([a.sources(ChildOf), b.sources(ChildOf), f.targets(Likes)].map(word)).toEqual([
      '',
      '',
      'a',
    ]);
  });

  test('to targets takes what a source owns, and goes on through other relations', () => {
    const world = new World();
    const [a, b, c, d, e] = cast(world, 'abcde');
    a.add(Owns(b), Owns(c));
    d.add(ChildOf(c));
    e.add(Owns(a));
    a.destroy();
    expect([word(world.query()), e.has(Owns)]).toEqual(['e', false]);
  });

  test('does not follow a link that is only removed', () => {
    const world = new World();
    const [a, b] = cast(world, 'ab');
    a.add(Owns(b), Needs(b)).remove(Owns, Needs);
    expect(word(world.query())).toBe('ab');
  });

  test.each([
    ['sources', Needs, ['-a', '-c', '-b']],
    ['targets', Owns, ['-a', '-b', '-c']],
  ])('to %s goes round a cycle once', (_end, Next, expected) => {
    const world = new World();
    const [a, b, c] = cast(world, 'abc');
    a.add(Next(b), Next(a));
    b.add(Next(c));
    c.add(Next(a));
    const log = watch(world.query());
    a.destroy();
    expect(log).toEqual(expected);
  });

  test('through a depth of 100,000 is one step', () => {
    const world = new World();
    const root = world.spawn();
    let leaf = root;
    for (let i = 0; i < 100_000; i++) leaf = world.spawn(ChildOf(leaf));
    expect(ancestors(leaf, ChildOf).length).toBe(100_000);
    expect(descendants(root, ChildOf).length).toBe(100_000);
    expect(refusal(() => root.add(ChildOf(leaf))).code).toBe('RELATION_CYCLE');
    const sizes = record(world.query().size$);
    const seen = record(world.query().removed$, () => world.size);
    root.destroy();
    expect([sizes, seen.length, [...new Set(seen)]]).toEqual([[100_001, 0], 100_001, [0]]);
  });

  test('finishes when a handler destroys an unrelated entity', () => {
    const world = new World();
    const [a, b, c, x] = cast(world, 'abcx');
    b.add(ChildOf(a));
    c.add(ChildOf(b));
    spawn(world, 'y', ChildOf(x));
    world.query().removed$.subscribe(() => x.destroy());
    const log = record(world.query().removed$, nameOf);
    a.destroy();
    expect([log.join(''), world.size]).toEqual(['abcxy', 0]);
  });

  test('removeAllEntities announces each link once', () => {
    const world = new World();
    const [a, b] = cast(world, 'ab');
    a.add(Needs(b));
    b.add(Needs(a));
    const log = watchLinks(world, Needs);
    world.removeAllEntities();
    expect([log, world.size]).toEqual([['-a>b', '-b>a'], 0]);
  });
});

describe('acyclic', () => {
  test('refuses a loop of any length, and keeps the link that it would have replaced', () => {
    const world = new World();
    const [r, a, b, c] = cast(world, 'rabc');
    a.add(ChildOf(r));
    b.add(ChildOf(a));
    c.add(ChildOf(b));
    const log = watchLinks(world, ChildOf);
    for (const target of [a, b, c]) {
      expect(refusal(() => a.add(Likes(r), ChildOf(target))).code).toBe('RELATION_CYCLE');
    }
    expect([word(a.targets(ChildOf)), a.has(Likes), log]).toEqual(['r', false, []]);
  });

  test('allows a diamond', () => {
    const After = relation('After', { acyclic: true });
    const [a, b, c, d] = cast(new World(), 'abcd');
    d.add(After(b), After(c));
    b.add(After(a));
    c.add(After(a));
    expect([word(descendants(a, After)), word(ancestors(d, After))]).toEqual(['bcd', 'bca']);
  });
});

describe('walking', () => {
  test('descendants come as an outline, and ancestors nearest first', () => {
    const [a, b, c, d, e] = cast(new World(), 'abcde');
    for (const [child, parent] of [
      [b, a],
      [c, a],
      [d, b],
      [e, c],
    ])
      child.add(ChildOf(parent));
    expect([word(descendants(a, ChildOf)), word(ancestors(d, ChildOf))]).toEqual(['bdce', 'ba']);
  });

  test('a cycle gives each other entity once', () => {
    const [a, b, c] = cast(new World(), 'abc');
    for (const [from, to] of [
      [a, b],
      [b, c],
      [c, a],
    ])
      from.add(Likes(to));
    expect([word(descendants(a, Likes)), word(ancestors(a, Likes))]).toEqual(['cb', 'bc']);
  });
});
