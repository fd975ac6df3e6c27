import { describe, expect, it } from '@jest/globals';
import {
  anyOf,
  cloneEntity,
  defineStates,
  derive$,
  During,
  Entity,
  inState,
  not,
  optional,
  packed,
  prefab,
  relation,
  state$,
  stateOf,
  World,
} from 'rx-world';
import { Enemy, logEffect, Mood, Screen } from './fixtures';

describe('a state', () => {
  it.each([
    ['in a world', () => new World().spawn()],
    ['in no world', () => new Entity()],
    ['on the resources', () => new World().resources],
  ])('takes the place of the others %s', (_, create) => {
    const entity = create();
    const seen: unknown[] = [];
    state$(entity, Mood).subscribe((mood) => seen.push(mood));
    entity.add(Mood.idle, Screen.menu).add(Mood.chasing).add(Mood.chasing).remove(Mood.idle);
    expect([entity.has(Mood.idle), entity.has(Mood.chasing)]).toEqual([false, true]);
    expect(entity.get(Mood)).toBe(Mood.chasing);
    entity.remove(Mood);
    expect(seen).toEqual([undefined, 'idle', 'chasing', undefined]);
    expect(stateOf(entity, Screen)).toBe('menu');
  });

  it('is the last one given in one call, and nothing hears of the others', () => {
    const world = new World();
    const heard: string[] = [];
    world.componentAdded$(Mood.chasing).subscribe(() => heard.push('chasing'));
    world.componentChanged$(Mood).subscribe(({ component }) => heard.push(component.name));
    const guard = world.spawn(Mood.chasing, Mood.idle);
    guard.add(Mood.chasing, Enemy, Mood.idle);
    guard.add(Mood.chasing, Mood.fleeing);
    expect(heard).toEqual(['Mood.fleeing']);
  });

  it('is overridden in prefabs and clones', () => {
    const world = new World();
    const Guard = prefab(Enemy, Mood.idle);
    const chaser = prefab(Guard, Mood.chasing).spawn(world);
    const all = [
      Guard.spawn(world),
      chaser,
      cloneEntity(chaser),
      cloneEntity(chaser, Mood.fleeing),
    ];
    expect(all.map((guard) => stateOf(guard, Mood)).join()).toBe('idle,chasing,chasing,fleeing');
    expect(world.query(Mood.chasing).size).toBe(2);
  });

  it('ends the effects of the old state first, whatever the order of subscribing', () => {
    const world = new World();
    const log: string[] = [];
    logEffect(log, 'chasing', world.query(Mood.chasing));
    logEffect(log, 'idle', world.query(Mood.idle));
    world.spawn(Mood.idle).add(Mood.chasing).add(Mood.idle);
    expect(log).toEqual(['start idle', 'end idle', 'start chasing', 'end chasing', 'start idle']);
  });

  it('reports the removal of the old state before the adding of the new one', () => {
    const world = new World();
    const log: string[] = [];
    world.componentAdded$(Screen.playing).subscribe(() => log.push('enter playing'));
    world.componentRemoved$(Screen.menu).subscribe(() => log.push('leave menu'));
    world.resources.add(Screen.menu).add(Screen.playing);
    expect(log).toEqual(['leave menu', 'enter playing']);
  });

  it('changes in one step, so a query for the set keeps its member', () => {
    const world = new World();
    const guard = world.spawn(Enemy, Mood.idle);
    const log: string[] = [];
    world.query(Enemy, not(Mood)).added$.subscribe(() => log.push('no mood'));
    world.query(anyOf(Mood.idle, Mood.chasing)).removed$.subscribe(() => log.push('left'));
    world.query(Mood).changed$.subscribe(() => log.push('changed'));
    world.query(Mood).effect((_, mood) => void log.push(mood.name));
    guard.add(Mood.chasing);
    world.query(Mood).each((_, mood) => log.push(`each ${mood.name}`));
    expect(log).toEqual(['Mood.idle', 'changed', 'Mood.chasing', 'each Mood.chasing']);
  });

  it('is no net change if it was only passed through', () => {
    const world = new World();
    const guard = world.spawn(Enemy, Mood.idle);
    const counts: number[] = [];
    for (const query of [world.query(Mood), world.query(Enemy, optional(Mood.chasing))])
      query.changes$.subscribe(({ changed }) => counts.push(changed.length));
    world.batch(() => guard.add(Mood.chasing).add(Mood.idle));
    expect(counts).toEqual([0, 0]);
  });

  it('ends the old effects first in queries that name a target too', () => {
    const world = new World();
    const Watches = relation('Watches');
    const door = world.spawn();
    const guard = world.spawn(Mood.idle, Watches(door));
    const log: string[] = [];
    logEffect(log, 'any', world.query(Mood.chasing));
    logEffect(log, 'chasing', world.query(Mood.chasing, Watches(door)));
    logEffect(log, 'idle', world.query(Mood.idle, Watches(door)));
    guard.add(Mood.chasing);
    expect(log).toEqual(['start idle', 'end idle', 'start any', 'start chasing']);
  });

  it('moves an entity between queries of packed components', () => {
    const world = new World();
    const Speed = packed('Speed', { value: 'f32' });
    const guard = world.spawn(Speed({ value: 1 }), Mood.idle);
    const hurry = () =>
      world.query(Speed, Mood.chasing).eachChunk(({ start, end }, { value }) => {
        for (let i = start; i < end; i++) value[i] *= 2;
      });
    hurry();
    guard.add(Mood.chasing);
    hurry();
    guard.add(Mood.idle);
    hurry();
    expect(guard.require(Speed).value).toBe(2);
  });

  it('is followed by a derived value', () => {
    const world = new World();
    const guard = world.spawn(Mood.idle);
    const seen: unknown[] = [];
    derive$(world, (read) => `${read(guard, Mood).name} ${read.has(guard, Mood.idle)}`).subscribe(
      (text) => seen.push(text),
    );
    guard.add(Mood.fleeing);
    expect(seen).toEqual(['Mood.idle true', 'Mood.fleeing false']);
  });

  it('lets a system run only in some states of the world', () => {
    const world = new World();
    const runs: unknown[] = [];
    world.addSystem(() => void runs.push(stateOf(world, Screen)), {
      runIf: inState(Screen.playing, Screen.over),
    });
    world.update(1);
    for (const screen of [Screen.menu, Screen.playing, Screen.over]) {
      world.resources.add(screen);
      world.update(1);
    }
    expect(runs).toEqual(['playing', 'over']);
  });

  it.each(['type', 'mode', 'init', 'constructor', '__proto__'])('may be called %s', (name) => {
    const Step = defineStates('Step', [name, 'other']);
    const world = new World();
    const entity = prefab(Step[name]).spawn(world);
    expect(stateOf(entity, Step)).toBe(name);
    expect(world.query(Step).entities).toEqual([entity]);
  });

  it.each<[() => unknown, string]>([
    [() => defineStates('Mood', []), 'it has no states'],
    [() => defineStates('Mood', ['a', 'a']), '"a" is listed twice'],
    [() => defineStates('Mood', ['name']), '"name" holds the name of the set'],
    [() => defineStates('Mood', [1 as never]), 'got 1'],
    [() => defineStates('Mood', 'idle' as never), 'Pass an array'],
    [() => new Entity().add(Mood), 'Pass one of them, such as Mood.idle'],
    [() => new Entity().add(Mood.idle).set(Mood, {}), 'Cannot set Mood.idle'],
    [() => stateOf(new Entity(), Mood.idle as never), 'a set of states from defineStates'],
    [() => state$({} as never, Mood), 'Pass an Entity'],
    [() => inState(Mood as never), 'as in inState(Screen.playing)'],
    [() => During(Enemy as never), 'as in During(Screen.playing)'],
  ])('is refused when misused (%#)', (misuse, message) => {
    expect(misuse).toThrow(message);
  });
});
