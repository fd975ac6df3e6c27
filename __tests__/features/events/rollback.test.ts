import { describe, expect, test } from '@jest/globals';
import { component, createEventReader, emit, events$ } from 'rx-world';
import { createHistory, transaction } from 'rx-world/persist';
import { applyRemote, createPrediction, optimistic } from 'rx-world/sync';
import { failAfter } from '../../helpers/fail-after';
import { Armed, createScene, dataOf, Hit, Hull, PartOf } from './scene';

const Score = component('Score', { points: 0 });

/** A scene in which the ship, the hulls and the world are heard, and the world is polled. */
function createHeardScene() {
  const scene = createScene();
  const { world, ship, hear } = scene;
  hear('ship', ship);
  hear('hulls', world.query(Hull));
  hear('world', world);
  const reader = createEventReader(world, Hit);
  const expectHeard = (...data: number[]): void => {
    const lines = data.flatMap((n) => [`ship ${n}`, `hulls ${n}`, `world ${n}`]);
    expect(scene.log).toEqual(lines);
    expect(dataOf(reader.read())).toEqual(data);
  };
  return { ...scene, expectHeard };
}

describe('a transaction', () => {
  test('that fails drops its events, and no others', () => {
    const { world, turret, expectHeard } = createHeardScene();
    transaction(world, () => {
      emit(turret, Hit, 1);
      failAfter(world, () => transaction(world, () => emit(turret, Hit, 2)));
      emit(turret, Hit, 3);
    });
    expectHeard(1, 3);
  });

  test('that fails drops its events for those who subscribed during it too', () => {
    const { world, ship, log, hear } = createScene();
    failAfter(world, () => {
      hear('ship', ship);
      hear('world', world);
      transaction(world, () => emit(ship, Hit, 1));
    });
    emit(ship, Hit, 2);
    expect(log).toEqual(['ship 2', 'world 2']);
  });

  test('that fails does not end the stream of an entity that it destroyed', () => {
    const { world, ship, expectHeard } = createHeardScene();
    failAfter(world, () => {
      ship.destroy();
      emit(ship, Hit, 1);
    });
    emit(ship, Hit, 2);
    expectHeard(2);
  });
});

test('an event is no undo step, and neither undo nor redo repeats it', () => {
  const { world, ship, expectHeard } = createHeardScene();
  const history = createHistory(world);
  emit(ship, Hit, 1);
  expect(history.canUndo).toBe(false);
  events$(ship, Hit).subscribe(({ data }) => ship.set(Hull, { hp: data }));
  emit(ship, Hit, 2);
  history.undo();
  expect(ship.require(Hull).hp).toBe(10);
  history.redo();
  expectHeard(1, 2);
});

describe('with optimistic writes', () => {
  test.each(['confirm', 'reject'] as const)('an event in the work is heard once: %s', (verdict) => {
    const { world, fleet, ship, expectHeard } = createHeardScene();
    const pending = optimistic(world, () => {
      ship.set(Hull, { hp: 9 });
      emit(ship, Hit, 1);
    });
    applyRemote(world, () => fleet.add(Score));
    pending[verdict]();
    expectHeard(1);
  });

  test('events of a remote write and of a confirmation are heard, unless those throw', () => {
    const { world, ship, turret, expectHeard } = createHeardScene();
    const emitAndThrow = () => {
      emit(turret, Hit, 0);
      throw new Error('planned');
    };
    const [first, second] = [9, 8, 7].map((hp) => optimistic(world, () => ship.set(Hull, { hp })));
    applyRemote(world, () => emit(turret, Hit, 1));
    expect(() => applyRemote(world, emitAndThrow)).toThrow('planned');
    failAfter(world, () => applyRemote(world, () => emit(turret, Hit, 0)));
    first!.confirm(() => emit(turret, Hit, 2));
    expect(() => second!.confirm(emitAndThrow)).toThrow('planned');
    applyRemote(world, () => optimistic(world, () => emit(turret, Hit, 3)));
    expectHeard(1, 2, 3);
  });

  test('what a subscriber writes in answer to a remote event is remote', () => {
    const { world, fleet, ship } = createScene();
    fleet.add(Score);
    const history = createHistory(world);
    events$(ship, Hit).subscribe(({ data }) => fleet.set(Score, { points: data }));
    optimistic(world, () => ship.set(Hull, { hp: 9 }));
    applyRemote(world, () => emit(ship, Hit, 1));
    expect([fleet.require(Score).points, history.canUndo]).toEqual([1, false]);
    optimistic(world, () => {}).confirm(() => emit(ship, Hit, 2));
    expect([fleet.require(Score).points, history.canUndo]).toEqual([2, false]);
    emit(ship, Hit, 3);
    expect(history.canUndo).toBe(true);
  });

  test('a remote event is heard before its target leaves', () => {
    const { world, ship, log, hear } = createScene();
    hear('ship', ship);
    optimistic(world, () => ship.set(Hull, { hp: 9 }));
    applyRemote(world, () => {
      emit(ship, Hit, 1);
      ship.destroy();
    });
    expect(log).toEqual(['ship 1', 'ship ends']);
  });

  test('remote events come in order, before the net difference of their write', () => {
    const { world, fleet, ship, log, hear } = createScene();
    hear('world', world);
    world.componentAdded$(Score).subscribe(() => log.push('added'));
    const write = () => {
      emit(fleet, Hit, 1);
      world.spawn(Score);
      emit(fleet, Hit, 2);
    };
    applyRemote(world, write);
    expect(log.splice(0)).toEqual(['world 1', 'added', 'world 2']);
    optimistic(world, () => ship.set(Hull, { hp: 9 }));
    applyRemote(world, write);
    expect(log).toEqual(['world 1', 'world 2', 'added']);
  });

  test('a pending entity hears remote events, and its stream ends only when it is rejected', () => {
    const { world, ship, log, hear } = createScene();
    const pending = optimistic(world, () => world.spawn(Armed, PartOf(ship)));
    hear('drone', pending.result);
    hear('world', world);
    applyRemote(world, () => emit(pending.result, Hit, 1));
    emit(pending.result, Hit, 2);
    pending.reject();
    expect(log).toEqual(['drone 1', 'world 1', 'drone 2', 'world 2', 'drone ends']);
  });
});

test('a predicted input emits once, however often it is replayed', () => {
  const { world, fleet, ship, expectHeard } = createHeardScene();
  fleet.add(Score);
  let runCount = 0;
  const prediction = createPrediction<number>(world, {
    acknowledged: () => fleet.require(Score).points,
    step(damage) {
      runCount++;
      ship.set(Hull, { hp: ship.require(Hull).hp - damage });
      emit(ship, Hit, damage);
    },
  });
  prediction.predict(1);
  prediction.predict(2);
  applyRemote(world, () => ship.set(Hull, { hp: 20 }));
  applyRemote(world, () => {
    fleet.set(Score, { points: 1 });
    emit(ship, Hit, 3);
  });
  expect([runCount, ship.require(Hull).hp]).toEqual([5, 18]);
  expectHeard(1, 2, 3);
});
