import { describe, expect, it } from '@jest/globals';
import { anyOf, component, createIndex, packed, World, type Entity, type Query } from 'rx-world';
import { netChange, record, spawn } from '../../helpers';
import { survivors } from '../../helpers/gc';
import { failAfter } from '../../helpers/fail-after';

const Left = component('Left', { n: 0, other: 0 });
const Right = component('Right', { n: 0 });

/** Makes a reader that has read the members, and returns a function that reads it as text. */
function poll(query: Pick<Query, 'reader'>, options?: Parameters<Query['reader']>[0]) {
  const reader = query.reader(options);
  reader.read();
  return () => netChange(reader.read());
}

describe('a reader', () => {
  it('compares with its own last read, whenever the others read', () => {
    const world = new World();
    const a = spawn(world, 'a', Left);
    const query = world.query(Left);
    const [often, twin, seldom] = [poll(query), poll(query), poll(query)];
    a.set(Left, { n: 1 });
    expect(often()).toBe('~a');
    spawn(world, 'b', Left);
    expect(twin()).toBe('+b ~a');
    a.set(Left, { n: 0 });
    expect([often(), twin(), seldom()]).toEqual(['+b ~a', '~a', '+b']);
  });

  it('tells a leaver from the entity that was spawned in its place', () => {
    const world = new World();
    const a = spawn(world, 'a', Left);
    const read = poll(world.query(Left));
    a.set(Left, { n: 1 }).destroy();
    spawn(world, 'b', Left).set(Left, { n: 2 });
    world.addEntity(a);
    a.set(Left, { n: 0 });
    expect(read()).toBe('+b');
  });

  it('sees what was written to a member in another world', () => {
    const [world, other] = [new World(), new World()];
    const [a, b] = [spawn(world, 'a', Left), spawn(world, 'b', Left)];
    const read = poll(world.query(Left));
    for (const entity of [a, b]) {
      entity.destroy();
      other.addEntity(entity);
      entity.set(Left, { n: 1 });
    }
    b.set(Left, { n: 0 });
    other.removeAllEntities();
    for (const entity of [a, b]) world.addEntity(entity);
    expect(read()).toBe('~a');
  });

  it('folds writes to a component with many fields', () => {
    const keys = Array.from({ length: 40 }, (_, i) => `field${i}`);
    const Wide = component('Wide', Object.fromEntries(keys.map((key) => [key, 0])));
    const world = new World();
    const entities = [spawn(world, 'a', Wide), spawn(world, 'b', Wide)];
    const read = poll(world.query(Wide));
    for (const n of [1, 0])
      for (const key of keys) for (const entity of entities) entity.set(Wide, { [key]: n });
    entities[1]!.set(Wide, { field39: 2 });
    expect(read()).toBe('~b');
  });

  it('that follows one class ignores it once another class has taken its symbol again', () => {
    const name = Symbol('hand');
    class Sword {
      readonly name = name;
    }
    const world = new World();
    const a = spawn(world, 'a', Left, { name });
    const read = poll(world.query(Left), { changed: [Sword] });
    a.add(new Sword()).add({ name });
    expect(read()).toBe('');
  });

  it('is not held, nor is its world, by an entity that has left', async () => {
    const scene = () => {
      const world = new World();
      const [kept, other] = [world.spawn(Left), world.spawn(Left)];
      world.query(Left).reader().read();
      world.dispose();
      return { kept, refs: [new WeakRef(world), new WeakRef(other)] };
    };
    const { kept, refs } = scene();
    expect(await survivors(refs)).toBe(0);
    expect(kept.set(Left, { n: 1 }).require(Left).n).toBe(1);
  });
});

describe('after a transaction fails', () => {
  describe.each<[string, (entity: Entity) => void]>([
    ['set it', (entity) => entity.set(Right, { n: 1 })],
    ['destroyed the entity', (entity) => entity.destroy()],
  ])('that %s, a second type of an anyOf is no change', (_name, write) => {
    it('if it came before', () => {
      const world = new World();
      const a = spawn(world, 'a', Left);
      const read = poll(world.query(anyOf(Left, Right)));
      a.add(Right);
      failAfter(world, () => write(a));
      expect(read()).toBe('');
    });

    it('if it goes afterwards', () => {
      const world = new World();
      const a = spawn(world, 'a', Left, Right);
      const read = poll(world.query(anyOf(Left, Right)));
      failAfter(world, () => write(a));
      a.remove(Right);
      expect(read()).toBe('');
    });
  });

  it('a reader that read inside it hears of the reversal, and one that did not hears nothing', () => {
    const world = new World();
    const a = spawn(world, 'a', Left);
    const query = world.query(Left);
    const [inside, outside] = [poll(query), poll(query)];
    a.set(Left, { other: 1 });
    expect([inside(), outside()]).toEqual(['~a', '~a']);
    failAfter(world, () => {
      a.set(Left, { n: 1 });
      expect(inside()).toBe('~a');
      a.set(Left, { n: 2 });
    });
    expect([inside(), outside()]).toEqual(['~a', '']);
  });
});

describe('an index ends on the key that a callback wrote back', () => {
  it.each<[string, (entity: Entity, world: World) => void]>([
    ['set another field', (entity) => entity.set(Left, { other: 1 })],
    [
      'took the entity out and back in',
      (entity, world) => {
        entity.destroy();
        world.addEntity(entity);
      },
    ],
  ])('in update, after it %s', (_name, write) => {
    const world = new World();
    world.spawn(Left);
    const index = createIndex(world, Left, ({ n }) => n);
    const sizes = record(index.get$(0), (entities) => entities.length);
    world.query(Left).update((entity, left) => {
      left.n = 1;
      write(entity, world);
      left.n = 0;
    });
    expect([index.keys(), sizes]).toEqual([[0], [1]]);
  });

  it('in updateChunks', () => {
    const Cell = packed('Cell', { n: 'f64', other: 'f64' });
    const world = new World();
    const entity = world.spawn(Cell);
    const index = createIndex(world, Cell, ({ n }) => n);
    world.query(Cell).updateChunks(({ start }, { n }) => {
      n[start] = 1;
      entity.set(Cell, { other: 1 });
      n[start] = 0;
    });
    expect(index.keys()).toEqual([0]);
  });
});
