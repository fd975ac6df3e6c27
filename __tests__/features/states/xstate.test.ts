import { describe, expect, it } from '@jest/globals';
import { stateOf, World, type Entity } from 'rx-world';
import { load, save } from 'rx-world/persist';
import { createActor, setup, type Actor } from 'xstate';
import { Enemy, logEffect, Mood, registry } from './fixtures';

const machine = setup({}).createMachine({
  initial: 'idle',
  states: {
    idle: { on: { see: 'chasing' } },
    chasing: { on: { hurt: 'fleeing' } },
    fleeing: { on: { heal: 'idle' } },
  },
});

/** Gives each enemy an actor, as the manual does. */
function driveEnemies(world: World): (enemy: Entity) => Actor<typeof machine> {
  const actors = new WeakMap<Entity, Actor<typeof machine>>();
  world.query(Enemy).effect((enemy) => {
    const snapshot = machine.resolveState({ value: stateOf(enemy, Mood) ?? 'idle', context: {} });
    const actor = createActor(machine, { snapshot });
    actor.subscribe(({ value }) => enemy.add(Mood[value]));
    actors.set(enemy, actor.start());
    return () => actor.stop();
  });
  return (enemy) => actors.get(enemy)!;
}

describe('an XState actor', () => {
  it('moves its entity through the transitions that the machine allows, and stops with it', () => {
    const world = new World();
    const actorOf = driveEnemies(world);
    const log: string[] = [];
    for (const name of ['fleeing', 'chasing', 'idle'] as const)
      logEffect(log, name, world.query(Mood[name]));
    const enemy = world.spawn(Enemy);
    for (const type of ['hurt', 'see', 'see']) actorOf(enemy).send({ type });
    enemy.destroy();
    expect(log).toEqual(['start idle', 'end idle', 'start chasing', 'end chasing']);
    expect(actorOf(enemy).getSnapshot().status).toBe('stopped');
  });

  it('goes on from the state that was saved', () => {
    const world = new World();
    const actorOf = driveEnemies(world);
    actorOf(world.spawn(Enemy)).send({ type: 'see' });
    const [loaded] = load(world, registry, save(world, registry));
    actorOf(loaded).send({ type: 'hurt' });
    expect(stateOf(loaded, Mood)).toBe('fleeing');
  });
});
