import { expect, test } from '@jest/globals';
import { createEventReader, DisposeBag, emit, events$ } from 'rx-world';
import { createHistory } from 'rx-world/persist';
import { refusal } from '../../helpers';
import { Armed, createScene, dataOf, Hit, Hull } from './scene';

test('a system reads each event once, wherever it runs and however many frames it skips', () => {
  const { world, turret } = createScene();
  const reader = createEventReader(world, Hit);
  const reads: number[][] = [];
  const poll = () => void reads.push(dataOf(reader.read()));
  let frame = 0;
  world.addSystem(poll).addSystem(() => emit(turret, Hit, ++frame));
  world.update(1);
  world.update(1);
  world.disableSystem(poll);
  for (let i = 0; i < 3; i++) world.update(1);
  world.enableSystem(poll).update(1);
  expect(reads).toEqual([[], [1], [2, 3, 4, 5]]);
});

test('readers are independent, and a result never changes', () => {
  const { world, ship, turret } = createScene();
  const ofShip = createEventReader(ship, Hit);
  const ofArmed = createEventReader(world.query(Armed), Hit);
  emit(turret, Hit, 1);
  const first = ofShip.read();
  emit(ship, Hit, 2);
  expect([dataOf(first), dataOf(ofShip.read()), ofShip.read()]).toEqual([[1], [2], []]);
  expect(ofArmed.read().map(({ current }) => current.id)).toEqual([turret.id, ship.id, ship.id]);
});

test('a reader gets an event when subscribers do, and not if it was stopped on the way', () => {
  const { world, ship } = createScene();
  const reader = createEventReader(world, Hit);
  events$(ship, Hit).subscribe((event) => event.data === 1 && event.stopPropagation());
  world.batch(() => {
    emit(ship, Hit, 1);
    emit(ship, Hit, 2);
    expect(reader.read()).toEqual([]);
  });
  expect(dataOf(reader.read())).toEqual([2]);
});

test("an entity's reader keeps its events when the entity leaves, and goes on after an undo", () => {
  const { world, ship } = createScene();
  const history = createHistory(world);
  const reader = createEventReader(ship, Hit);
  world.batch(() => {
    emit(ship, Hit, 1);
    ship.destroy();
  });
  history.undo();
  emit(ship, Hit, 2);
  world.dispose();
  expect(dataOf(reader.read())).toEqual([1, 2]);
});

test('a bag disposes of a reader, and reading then throws', () => {
  const { world } = createScene();
  const reader = createEventReader(world.query(Hull), Hit);
  const bag = new DisposeBag();
  bag.add(reader);
  bag.dispose();
  reader.dispose();
  expect(refusal(() => reader.read()).code).toBe('DISPOSED');
});

test('a reader refuses what is no source, and what is no event', () => {
  const { world } = createScene();
  expect(refusal(() => createEventReader(null as never, Hit)).code).toBe('INVALID_ARGUMENT');
  expect(refusal(() => createEventReader(world, Hull as never)).code).toBe('INVALID_TYPE');
});
