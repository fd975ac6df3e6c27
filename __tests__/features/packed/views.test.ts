import { describe, expect, it } from '@jest/globals';
import { not, World, type Entity } from 'rx-world';
import { Frozen, Position, spawn } from '../../helpers';
import { Body, rows, shown, Speed } from './fixtures';

function setUp() {
  const world = new World();
  const [a, b, c] = ['a', 'b', 'c'].map((name, i) => spawn(world, name, Body({ x: i + 1 })));
  return { world, a: a!, b: b!, c: c!, bodies: world.query(Body) };
}

describe('the view of a packed component', () => {
  it.each<[string, (scene: ReturnType<typeof setUp>) => unknown]>([
    ['another packed component is added', ({ c }) => c.add(Speed)],
    ['another packed component comes and goes', ({ c }) => c.add(Speed).remove(Speed)],
    ['a class and a tag are added', ({ c }) => c.add(Position, Frozen)],
    ['an earlier entity is destroyed', ({ a }) => a.destroy()],
    ['its entity leaves and returns', ({ world, c }) => world.removeEntity(c).addEntity(c)],
    [
      'its entity enters another world',
      ({ world, c }) => world.removeEntity(c) && new World().addEntity(c),
    ],
    ['the arrays grow', ({ world }) => Array.from({ length: 100 }, () => world.spawn(Body))],
    [
      'a new query is chunked',
      ({ world, a }) => a.add(Frozen) && rows(world.query(Body, not(Frozen))),
    ],
  ])('stays the same live object when %s', (_title, act) => {
    const scene = setUp();
    const { b, c } = scene;
    const body = c.require(Body);
    act(scene);
    expect(c.require(Body)).toBe(body);
    expect(body.x).toBe(3);
    body.x = 30;
    const query = c.world!.query(Body);
    expect(shown(query)).toContain('c=30');
    query.eachChunk(({ start, end }, { y }) => y.fill(7, start, end));
    expect([body.y, b.require(Body).x]).toEqual([7, 2]);
  });

  it.each<[string, (entity: Entity) => unknown]>([
    ['is removed', (entity) => entity.remove(Body)],
    ['is replaced', (entity) => entity.add(Body({ x: 8 }))],
    ['is replaced as another is added', (entity) => entity.add(Speed, Body({ x: 8 }))],
    ['leaves the world', (entity) => entity.destroy()],
  ])('keeps its values, and writes to no row, once it %s', (_title, act) => {
    const { world, a, bodies } = setUp();
    const body = a.require(Body);
    act(a);
    spawn(world, 'd', Body({ x: 4 }));
    const before = shown(bodies);
    expect(body.x).toBe(1);
    body.x = 99;
    expect([body.x, shown(bodies)]).toEqual([99, before]);
  });

  it('carries what was written outside a world into the next one', () => {
    const { world, a, b, bodies } = setUp();
    bodies.eachChunk(({ start, end }, { y }) => y.fill(5, start, end));
    world.dispose();
    a.require(Body).x = 10;
    const next = new World().addEntity(a).addEntity(b);
    expect(shown(next.query(Body))).toBe('a=10 b=2');
    expect([a.require(Body).y, b.require(Body).y]).toEqual([5, 5]);
  });

  it('is what each, update, columns and components give', () => {
    const { world, a } = setUp();
    const query = world.query(Speed, Body);
    a.add(Speed);
    const seen: unknown[] = [];
    query.each((_entity, _speed, body) => seen.push(body));
    query.update((_entity, _speed, body) => void seen.push(body));
    seen.push(
      query.columns()[1][0],
      a.components.find((value) => 'x' in value),
    );
    expect(seen.map((body) => body === a.require(Body))).toEqual([true, true, true, true]);
  });

  it('is current in each, while the loop moves rows', () => {
    const { a, c, bodies } = setUp();
    const seen: number[] = [];
    bodies.each((entity, body) => {
      if (entity === a) c.add(Body({ x: 30 }));
      entity.add(Speed);
      seen.push(body.x++);
    });
    expect([seen, shown(bodies)]).toEqual([[1, 2, 30], 'a=2 b=3 c=31']);
  });
});

describe('the arrays', () => {
  it('grow and shrink with the population, and every value survives', () => {
    const world = new World();
    const bodies = world.query(Body);
    const length = () => {
      let total = 0;
      bodies.eachChunk((_chunk, { x }) => (total += x.length));
      return total;
    };
    const all = Array.from({ length: 30_000 }, (_, x) => world.spawn(Body({ x })));
    const last = all[29_000]!.require(Body);
    expect(length()).toBeGreaterThanOrEqual(30_000);
    all.forEach((entity, i) => i % 1000 !== 0 && entity.destroy());
    expect(length()).toBeLessThanOrEqual(4096);
    last.y = 1;
    expect(rows(bodies).map(([entity, x]) => all[x] === entity)).toEqual(Array(30).fill(true));
    expect(all.findIndex((entity, x) => entity.require(Body).x !== x)).toBe(-1);
    expect({ ...all[29_000]!.require(Body) }).toEqual({ x: 29_000, y: 1 });
  });
});
