import { describe, expect, test } from '@jest/globals';
import { Disabled, Entity, LifecycleSystem, World, type EntityLifecycle } from 'rx-world';

function setUp() {
  const log: string[] = [];
  class Actor extends Entity implements EntityLifecycle {
    act?: (delta: number) => unknown;
    constructor(readonly name: string) {
      super();
    }
    onStart(): void {
      log.push(`start ${this.name}`);
    }
    onUpdate(delta: number): void {
      log.push(`update ${this.name}`);
      this.act?.(delta);
    }
    onLateUpdate(): void {
      log.push(`late ${this.name}`);
    }
    onDestroy(): void {
      log.push(`destroy ${this.name}`);
    }
  }
  const [world, system] = [new World(), new LifecycleSystem()];
  const [a, b] = [new Actor('a'), new Actor('b')];
  world.addEntity(a).addSystem(system);
  const frame = () => (world.update(), log.splice(0).join(', '));
  return { world, system, a, b, log, frame };
}

describe('the lifecycle system', () => {
  test('runs every start, then every update, then every late update', () => {
    const { world, b, frame } = setUp();
    world.addEntity(b).spawn();
    expect(frame()).toBe('start a, start b, update a, update b, late a, late b');
    expect(frame()).toBe('update a, update b, late a, late b');
  });

  test('runs the late updates after every system of the update phase', () => {
    const { world, log, frame } = setUp();
    world
      .addSystem(() => log.push('render'), { phase: 'render' })
      .addSystem(() => log.push('move'));
    expect(frame()).toBe('start a, update a, move, late a, render');
  });

  test('passes seconds, whatever the tick', () => {
    const { world, a } = setUp();
    const deltas: number[] = [];
    a.act = (delta) => deltas.push(delta);
    world.update(2);
    world.update({ elapsedMS: 500, lastTime: 0, deltaTime: 30 });
    expect(deltas).toEqual([2, 0.5]);
  });

  test('makes a newcomer wait a frame, and stops calling an entity that leaves', () => {
    const { world, a, b, frame } = setUp();
    a.act = () => world.addEntity(b).removeEntity(a);
    expect(frame()).toBe('start a, update a, destroy a');
    expect(frame()).toBe('start b, update b, late b');
  });

  test('starts once per stay, and destroys only what has started', () => {
    const { world, a, b, frame } = setUp();
    frame();
    world.addEntity(b).removeEntity(b);
    world.batch(() => world.removeEntity(a).addEntity(a));
    expect(frame()).toBe('destroy a, start a, update a, late a');
  });

  test('pauses a disabled entity without ending its stay', () => {
    const { a, frame } = setUp();
    a.add(Disabled);
    expect(frame()).toBe('');
    a.remove(Disabled).act = () => a.add(Disabled);
    expect(frame()).toBe('start a, update a');
    a.remove(Disabled);
    expect(frame()).toBe('update a');
    a.destroy();
    expect(frame()).toBe('destroy a');
  });

  test('neither destroys nor restarts when the system goes and comes back', () => {
    const { world, system, frame } = setUp();
    frame();
    world.removeSystem(system);
    expect(frame()).toBe('');
    world.addSystem(system);
    expect(frame()).toBe('update a, late a');
  });

  test('destroys once when the world is disposed in the middle of a frame', () => {
    const { world, a, b, frame } = setUp();
    world.addEntity(b);
    a.act = () => world.dispose();
    expect(frame()).toBe('start a, start b, update a, destroy a, destroy b');
  });
});
