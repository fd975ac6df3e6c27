import { describe, expect, it } from '@jest/globals';
import { World } from 'rx-world';
import { take } from 'rxjs';
import { names, Position, record, spawn, throwing, watch } from '../../helpers';

function setUp() {
  const world = new World();
  const query = world.query(Position);
  return { world, query, events: watch(query), sizes: record(query.size$) };
}

describe('guarantee 5: batches', () => {
  it('shows its writes to reads at once, and returns the result of its function', () => {
    const { world, query, events } = setUp();
    const result = world.batch(() => {
      spawn(world, 'a', Position);
      return [world.size, names(query), [...events]];
    });
    expect(result).toEqual([1, ['a'], []]);
  });

  it('delivers every event in order, and one state, at the end of the outermost batch', () => {
    const { world, events, sizes } = setUp();
    world.batch(() => {
      world.batch(() => spawn(world, 'a', Position).set(Position, { x: 1 }).destroy());
      events.push('inner ended');
      spawn(world, 'b', Position);
      spawn(world, 'c', Position);
    });
    expect(events).toEqual(['inner ended', '+a', '~a', '-a', '+b', '+c']);
    expect(sizes).toEqual([0, 2]);
  });

  it('keeps and announces its writes when it throws, and streams still flow', () => {
    const { world, events, sizes } = setUp();
    const failing = () =>
      world.batch(() => {
        spawn(world, 'a', Position);
        world.batch(throwing(new Error('halfway')));
      });
    expect(failing).toThrow('halfway');
    expect(events).toEqual(['+a']);
    spawn(world, 'b', Position);
    expect([events, sizes]).toEqual([
      ['+a', '+b'],
      [0, 1, 2],
    ]);
  });

  it('does not jump the queue when a subscriber opens it', () => {
    const { world, query } = setUp();
    query.added$.pipe(take(1)).subscribe(() => world.batch(() => spawn(world, 'b', Position)));
    const later = watch(query);
    spawn(world, 'a', Position);
    expect(later).toEqual(['+a', '+b']);
  });

  it('folds the reactions to its events into the one state', () => {
    const { world, query, sizes } = setUp();
    query.added$.subscribe((entity) => entity.destroy());
    world.batch(() => [world.spawn(Position), world.spawn(Position)]);
    expect(sizes).toEqual([0]);
  });

  it('delivers events during a frame, and state once at its end', () => {
    const { world, query, events } = setUp();
    record(query.size$, (size) => `size ${size}`, events);
    for (const name of ['a', 'b']) {
      world.addSystem(() => {
        world.batch(() => spawn(world, name, Position));
        events.push(`ran ${name}`);
      });
    }
    world.update();
    expect(events).toEqual(['size 0', '+a', 'ran a', '+b', 'ran b', 'size 2']);
  });

  it('holds the events of frames that run inside it', () => {
    const { world, events, sizes } = setUp();
    world.addSystem(() => spawn(world, 'a', Position));
    world.batch(() => {
      world.update();
      world.update();
      expect(events).toEqual([]);
    });
    expect(sizes).toEqual([0, 2]);
  });
});
