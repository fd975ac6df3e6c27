import { describe, expect, it } from '@jest/globals';
import { defineStates, During, state$, stateOf, World } from 'rx-world';
import { applyData, autosave, createHistory, createRegistry, load, save } from 'rx-world/persist';
import { applyRemote, binaryPatches$, createReplica, optimistic, patches$ } from 'rx-world/sync';
import type { Observable } from 'rxjs';
import { record } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { Enemy, logEffect, Mood, registry, Screen } from './fixtures';

const levelOf = (...entities: object[]) => ({ entities });

describe('a stored state', () => {
  it('is its name under the name of its set', () => {
    const world = new World();
    world.spawn(Mood.chasing);
    world.resources.add(Screen.over);
    const text = save(world, registry);
    expect(JSON.parse(text)).toMatchObject({
      entities: [{ Mood: 'chasing' }],
      resources: { Screen: 'over' },
    });
    const other = new World();
    const [guard] = load(other, registry, text);
    expect([stateOf(guard, Mood), stateOf(other, Screen)]).toEqual(['chasing', 'over']);
  });

  it('is read in any letter case, overrides a prefab, and is removed by null', () => {
    const guards = load(new World(), registry, {
      prefabs: { guard: { Mood: 'idle' } },
      entities: [{}, { mood: 'Chasing' }, { Mood: null }].map((own) => ({
        $prefab: 'guard',
        ...own,
      })),
    });
    expect(guards.map((guard) => stateOf(guard, Mood))).toEqual(['idle', 'chasing', undefined]);
    applyData(guards[0], registry, { Mood: 'fleeing' });
    expect(stateOf(guards[0], Mood)).toBe('fleeing');
  });

  it('is read however its accents are composed', () => {
    const Temper = defineStates('Temper', ['f\u00e2ch\u00e9']);
    const level = levelOf({ Temper: 'fa\u0302che\u0301' });
    const [guard] = load(new World(), createRegistry({ Temper }), level);
    expect(stateOf(guard, Temper)).toBe('f\u00e2ch\u00e9');
  });

  it.each([
    [
      'asleep',
      'at entities[0].Mood, "asleep" is no state of Mood, which has idle, chasing, fleeing',
    ],
    ['constructor', '"constructor" is no state of Mood'],
    [true, 'expected the name of a state but found true'],
    [{}, 'expected the name of a state but found an object'],
  ])('is refused if it is %j, and nothing changes', (Mood, message) => {
    const world = new World();
    const enemy = world.spawn(Enemy);
    expect(() => load(world, registry, levelOf({ Mood }))).toThrow(message);
    expect(enemy.isAlive).toBe(true);
  });

  it('is migrated, renamed and retired together with its During tags', () => {
    const world = new World();
    world.spawn(Mood.chasing, During(Mood.chasing));
    const text = save(world, registry);
    const Temper = defineStates('Temper', ['idle', 'hunting', 'type']);
    const migrations = { 2: (name: string) => (name === 'chasing' ? 'hunting' : name) };
    const next = createRegistry({
      Temper: { type: Temper, formerNames: ['Mood'], version: 2, migrations },
    });
    expect(load(world, next, text)[0].components).toEqual([Temper.hunting, During(Temper.hunting)]);
    expect(stateOf(load(world, next, save(world, next))[0], Temper)).toBe('hunting');
    const without = createRegistry({ Temper }, { retired: ['Mood'] });
    expect(load(world, without, text)[0].components).toEqual([]);
  });

  it('is registered only as a whole set, and only by name', () => {
    expect(() => createRegistry({ Idle: Mood.idle })).toThrow('Register the whole set, Mood');
    const encoded = { type: Mood, encode: () => 0, decode: () => Mood.idle };
    expect(() => createRegistry({ Mood: encoded })).toThrow('a state is stored as its name');
  });

  it('is autosaved when it changes', async () => {
    const texts = new Map<string, string>();
    const storage = {
      get: (key: string) => texts.get(key),
      set: (key: string, text: string) => void texts.set(key, text),
    };
    const world = new World();
    const saver = autosave(world, registry, { key: 'game', storage });
    const guard = world.spawn(Mood.idle);
    await saver.flush();
    guard.add(Mood.fleeing);
    await saver.flush();
    saver.dispose();
    expect(stateOf(load(new World(), registry, texts.get('game')!)[0], Mood)).toBe('fleeing');
  });

  it('is reloaded without removing the saved entities of the state that the world leaves', async () => {
    const texts = new Map<string, string>();
    const storage = {
      get: (key: string) => texts.get(key),
      set: (key: string, text: string) => void texts.set(key, text),
    };
    const world = new World();
    const saver = autosave(world, registry, { key: 'game', storage });
    world.resources.add(Screen.menu);
    const builtInAdvance = world.spawn(Enemy, During(Screen.playing));
    await saver.flush();
    world.resources.add(Screen.playing);
    await saver.reload();
    expect([stateOf(world, Screen), builtInAdvance.isAlive]).toEqual(['menu', true]);
    await saver.dispose();
  });
});

describe.each([
  ['JSON', patches$],
  ['binary', binaryPatches$],
])('a state in %s patches', (_, send$) => {
  function connect(world: World, options = {}) {
    const client = new World();
    const replica = createReplica(client, registry);
    const sent$: Observable<unknown> = send$(world, registry, options);
    return { client, applied: record(sent$, (patch) => replica.apply(patch)) };
  }

  it('changes on the replica in one step', () => {
    const world = new World();
    const guard = world.spawn(Enemy, Mood.idle);
    const { client } = connect(world, { query: world.query(Enemy) });
    const log: string[] = [];
    logEffect(log, 'chasing', client.query(Mood.chasing));
    logEffect(log, 'idle', client.query(Mood.idle));
    client.query(Mood).removed$.subscribe(() => log.push('no mood'));
    guard.add(Mood.chasing);
    expect(log).toEqual(['start idle', 'end idle', 'start chasing']);
    guard.remove(Mood);
    expect(stateOf(client.query(Enemy).single(), Mood)).toBeUndefined();
  });

  it('is not sent if its set is denied', () => {
    const world = new World();
    const guard = world.spawn(Enemy, Mood.idle);
    const { client, applied } = connect(world, { deny: [Mood] });
    guard.add(Mood.chasing);
    expect([applied.length, client.query(Enemy).size, client.query(Mood).size]).toEqual([1, 1, 0]);
  });
});

describe('a change of state', () => {
  function watchGuard() {
    const world = new World();
    const guard = world.spawn(Mood.idle);
    return { world, guard, moods: record(state$(guard, Mood)) };
  }

  it('is undone and redone', () => {
    const { world, guard, moods } = watchGuard();
    const history = createHistory(world);
    guard.add(Mood.chasing).remove(Mood);
    history.undo();
    history.undo();
    history.redo();
    expect(moods).toEqual(['idle', 'chasing', undefined, 'chasing', 'idle', 'chasing']);
  });

  it('is rolled back unheard', () => {
    const { world, guard, moods } = watchGuard();
    failAfter(world, () => guard.add(Mood.chasing).remove(Mood).add(Mood.fleeing));
    expect([moods, world.query(Mood.idle).size]).toEqual([['idle'], 1]);
  });

  it('covers a remote change while it is pending', () => {
    const { world, guard, moods } = watchGuard();
    const pending = optimistic(world, () => guard.add(Mood.chasing));
    applyRemote(world, () => guard.add(Mood.fleeing));
    expect(moods).toEqual(['idle', 'chasing']);
    pending.reject();
    expect(moods).toEqual(['idle', 'chasing', 'fleeing']);
  });
});
