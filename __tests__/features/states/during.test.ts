import { describe, expect, it } from '@jest/globals';
import { defineStates, Disabled, During, relation, state$, stateOf, World } from 'rx-world';
import { createHistory, load, save } from 'rx-world/persist';
import { applyRemote, createPrediction, createReplica, optimistic, patches$ } from 'rx-world/sync';
import { failAfter } from '../../helpers/fail-after';
import { Enemy, logEffect, registry, Screen } from './fixtures';

function play() {
  const world = new World();
  world.resources.add(Screen.playing);
  return { world, enemy: world.spawn(Enemy, During(Screen.playing)) };
}

describe('During', () => {
  it('removes its entity before anything hears of the new state', () => {
    const world = new World();
    const log: string[] = [];
    world.componentAdded$(Screen.over).subscribe(() => {
      log.push('over');
      world.spawn(During(Screen.over));
    });
    logEffect(log, 'banner', world.query(During(Screen.over)));
    logEffect(log, 'enemy', world.query(Enemy));
    world.resources.add(Screen.playing);
    world.spawn(Enemy, During(Screen.playing));
    world.resources.add(Screen.over);
    expect(log).toEqual(['start enemy', 'end enemy', 'over', 'start banner']);
  });

  it('does nothing while the world stays in the state', () => {
    const { world, enemy } = play();
    world.resources.add(Screen.playing).add(Screen.menu, Screen.playing).remove(Screen.menu);
    world.spawn(Screen.playing).add(Screen.menu);
    expect(enemy.isAlive).toBe(true);
  });

  it('removes disabled entities, and what their links cascade to, when the state is removed', () => {
    const { world, enemy } = play();
    const PartOf = relation('PartOf', { cascade: 'sources' });
    const gun = world.spawn(PartOf(enemy.add(Disabled)));
    world.batch(() => {
      world.resources.remove(Screen);
      expect([enemy.isAlive, gun.isAlive]).toEqual([false, false]);
    });
  });

  it('ties an entity to one state of each set, until the tag is removed', () => {
    const { world, enemy } = play();
    const Level = defineStates('Level', ['cave', 'castle']);
    world.resources.add(Level.cave);
    const bat = world.spawn(During(Screen.playing), During(Level.cave));
    world.resources.add(Level.castle);
    expect(bat.isAlive).toBe(false);
    enemy.remove(During(Screen));
    world.resources.add(Screen.menu);
    expect(enemy.isAlive).toBe(true);
  });

  it('keeps an entity that came outside the state until the world has been through it', () => {
    const { world } = play();
    const button = world.spawn(During(Screen.menu));
    world.resources.add(Screen.over).add(Screen.menu);
    expect(button.isAlive).toBe(true);
    world.resources.add(Screen.playing);
    expect(button.isAlive).toBe(false);
  });

  it('removes only the old entities when a batch restarts the state, and an undo swaps them back', () => {
    const { world, enemy } = play();
    const history = createHistory(world);
    const next = world.batch(() => {
      world.resources.add(Screen.over).add(Screen.playing);
      return world.spawn(Enemy, During(Screen.playing));
    });
    const alive = () => [enemy.isAlive, next.isAlive];
    expect(alive()).toEqual([false, true]);
    history.undo();
    expect(alive()).toEqual([true, false]);
    history.redo();
    expect(alive()).toEqual([false, true]);
  });

  it('leaves no trace in a failed transaction', () => {
    const { world, enemy } = play();
    const log: string[] = [];
    logEffect(log, 'enemy', world.query(Enemy));
    const button = world.spawn(During(Screen.menu));
    failAfter(world, () => world.resources.add(Screen.menu).add(Screen.over));
    expect([stateOf(world, Screen), enemy.isAlive, button.isAlive]).toEqual([
      'playing',
      true,
      true,
    ]);
    expect(log).toEqual(['start enemy']);
  });

  it('is undone with the change of state, which also ends the entities that no step holds', () => {
    const { world, enemy } = play();
    const early = world.spawn(During(Screen.over));
    const history = createHistory(world);
    world.resources.add(Screen.over);
    const late = applyRemote(world, () => world.spawn(During(Screen.over)));
    history.undo();
    expect([enemy.isAlive, early.isAlive, late.isAlive]).toEqual([true, true, false]);
    expect([history.canUndo, history.redo(), enemy.isAlive]).toEqual([false, true, false]);
  });

  it('gives its entity back when an optimistic change of state is rejected', () => {
    const { world, enemy } = play();
    state$(world, Screen).subscribe((screen) => {
      if (screen === 'over') world.spawn(During(Screen.over));
    });
    const banners = world.query(During(Screen.over));
    const pending = optimistic(world, () => world.resources.add(Screen.over));
    applyRemote(world, () => world.spawn());
    expect([enemy.isAlive, banners.size]).toEqual([false, 1]);
    pending.reject();
    expect([enemy.isAlive, banners.size]).toEqual([true, 0]);
    optimistic(world, () => world.resources.add(Screen.over)).confirm();
    expect([enemy.isAlive, banners.size]).toEqual([false, 1]);
  });

  it('keeps an entity that comes while leaving is pending, if leaving is rejected', () => {
    const { world, enemy } = play();
    const pending = optimistic(world, () => world.resources.add(Screen.over));
    const remote = applyRemote(world, () => world.spawn(During(Screen.playing)));
    const local = world.spawn(During(Screen.playing));
    expect(JSON.parse(save(world, registry)).entities).toHaveLength(3);
    pending.reject();
    expect([enemy.isAlive, remote.isAlive, local.isAlive]).toEqual([true, true, true]);
  });

  it.each(['a confirmation', 'an ordinary write', 'a remote write'])(
    'removes an entity that comes while leaving is pending, once %s ends the state',
    (cause) => {
      const { world } = play();
      const pending = optimistic(world, () => world.resources.add(Screen.over));
      const latecomer = applyRemote(world, () => world.spawn(During(Screen.playing)));
      expect(latecomer.isAlive).toBe(true);
      if (cause === 'a confirmation') pending.confirm();
      else if (cause === 'an ordinary write') world.resources.add(Screen.menu);
      else applyRemote(world, () => world.resources.add(Screen.menu));
      expect(latecomer.isAlive).toBe(false);
    },
  );

  it('removes the entities of a predicted state that is replayed and then taken back', () => {
    const world = new World();
    world.resources.add(Screen.menu);
    const builtInAdvance = world.spawn(During(Screen.playing));
    const prediction = createPrediction<string>(world, {
      step: () => void world.resources.add(Screen.playing),
      acknowledged: () => undefined,
    });
    prediction.predict('start');
    const enemy = world.spawn(During(Screen.playing));
    applyRemote(world, () => world.spawn());
    expect(enemy.isAlive).toBe(true);
    prediction.reset();
    expect([builtInAdvance.isAlive, enemy.isAlive]).toEqual([true, false]);
  });

  it('is saved with its set, and loading keeps every saved entity', () => {
    const { world } = play();
    world.spawn(During(Screen.menu));
    const text = save(world, registry);
    expect(JSON.parse(text)).toMatchObject({
      entities: [{ 'During(Screen)': 'playing' }, { 'During(Screen)': 'menu' }],
    });
    const other = new World();
    other.resources.add(Screen.menu);
    const [enemy, button] = load(other, registry, text);
    expect([enemy.isAlive, button.isAlive]).toEqual([true, true]);
    other.resources.add(Screen.menu);
    expect([enemy.isAlive, button.isAlive]).toEqual([false, true]);
  });

  it("leaves a replica's entities to their source, and removes its local ones", () => {
    const { world, enemy } = play();
    const client = new World();
    const replica = createReplica(client, registry);
    patches$(world, registry).subscribe((patch) => replica.apply(patch));
    const copy = replica.entityOf(enemy.id)!;
    client.resources.add(Screen.menu).add(Screen.playing);
    const spark = client.spawn(During(Screen.playing));
    expect(copy.isAlive).toBe(true);
    world.resources.add(Screen.over);
    expect([stateOf(client, Screen), copy.isAlive, spark.isAlive]).toEqual(['over', false, false]);
  });
});
