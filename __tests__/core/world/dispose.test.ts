import { describe, expect, it } from '@jest/globals';
import { Entity, World } from 'rx-world';
import { NEVER, Observable } from 'rxjs';
import {
  Dead,
  DONE,
  Health,
  netChange,
  Position,
  record,
  refusal,
  spawn,
  unhandledErrors,
  Velocity,
  watch,
} from '../../helpers';

function everyStream(world: World): Observable<unknown>[] {
  const query = world.query(Position);
  return [
    world.entityAdded$([Position]),
    world.entityAdded$([Position], { replay: true }),
    world.entityRemoved$([Position]),
    world.entityChanged$([Position]),
    world.componentAdded$(Position),
    world.componentRemoved$(Position),
    world.componentChanged$(Position),
    query.added$,
    query.removed$,
    query.changed$,
    query.entities$,
    query.size$,
    query.changes$,
    query.perEntity$(() => NEVER),
  ];
}

describe('guarantee 8: disposing of a world', () => {
  it('removes systems, then entities, then completes streams', () => {
    const world = new World();
    spawn(world, 'a', Position);
    const log = watch(world.query(Position));
    world.addSystem({
      update() {},
      removedFromWorld: () => {
        log.push(`system saw ${world.size}`);
      },
    });
    world.dispose();
    world.dispose();
    expect(log).toEqual(['system saw 1', '-a', DONE]);
  });

  it('gives state streams their empty value before they complete', () => {
    const world = new World();
    const entity = spawn(world, 'a', Position);
    const query = world.query(Position);
    const logs = [
      record(query.size$),
      record(query.changes$, netChange),
      record(entity.component$(Dead)),
    ];
    world.dispose();
    expect(logs).toEqual([
      [1, 0, DONE],
      ['+a', '-a', DONE],
      [undefined, DONE],
    ]);
  });

  it('completes every stream', () => {
    const world = new World();
    world.spawn(Position);
    const logs = everyStream(world).map((stream$) => record(stream$));
    world.dispose();
    expect(logs.map((log) => log.at(-1))).toEqual(logs.map(() => DONE));
  });

  it('completes a later subscription at once', () => {
    const world = new World();
    world.dispose();
    const ends = everyStream(world).map((stream$) => record(stream$).at(-1));
    expect(ends).toEqual(ends.map(() => DONE));
  });

  it.each<[string, (world: World) => unknown]>([
    ['spawn', (world) => world.spawn(Position)],
    ['addEntity', (world) => world.addEntity(new Entity())],
    ['addSystem', (world) => world.addSystem(() => {})],
    ['update', (world) => world.update(1)],
  ])('refuses a later %s', (_name, write) => {
    const world = new World();
    world.dispose();
    const error = refusal(() => write(world));
    expect(error.code).toBe('WORLD_DISPOSED');
    expect(error.message).toMatch(/^Cannot .*disposed/);
    expect([world.size, world.time.frame]).toEqual([0, 0]);
  });

  it('frees its entities for use elsewhere', () => {
    const world = new World();
    const entity = world.spawn(Position);
    world.dispose();
    entity.add(Velocity).destroy();
    expect(new World().addEntity(entity).query(Position, Velocity).size).toBe(1);
  });

  it('keeps out the entities that leave handlers spawn', async () => {
    const world = new World();
    world.spawn(Health);
    const loot = record(world.entityRemoved$([Health]), () => world.spawn(Position).isAlive);
    expect(await unhandledErrors(() => world.dispose())).toEqual([]);
    expect([loot, world.size]).toEqual([[false, DONE], 0]);
  });

  it.each<[string, (world: World, action: () => void) => unknown]>([
    ['a batch', (world, action) => world.batch(action)],
    ['a system', (world, action) => world.addSystem(action).update()],
    [
      'a subscriber',
      (world, action) => {
        world.entityAdded$([Dead]).subscribe(action);
        world.spawn(Dead);
      },
    ],
  ])('delivers what is pending before it completes, when called from %s', (_name, within) => {
    const world = new World();
    spawn(world, 'a', Position);
    const log = watch(world.query(Position));
    const sizes = record(world.query(Position).size$);
    within(world, () => {
      spawn(world, 'b', Position);
      world.dispose();
    });
    expect(log).toEqual(['+b', '-a', '-b', DONE]);
    expect(sizes).toEqual([1, 0, DONE]);
  });
});
