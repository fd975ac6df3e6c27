import { expect, jest, test } from '@jest/globals';
import { component, createIndex, World } from 'rx-world';
import { refusal, warningsOf } from '../../helpers';

test('a definition that was evaluated again is named as the cause of a missing component', () => {
  const define = () => component('Mana', { points: 1 });
  const mage = new World().spawn(define());
  expect(refusal(() => mage.require(define())).message).toMatch(/same name.*hot reload/);
  expect(refusal(() => mage.require(component('Gold', {}))).message).toContain('it has only Mana');
});

test('what comes from a second copy of the package is refused as such', async () => {
  jest.resetModules();
  const other = await import('rx-world');
  const Tile = other.component('Tile', { at: 0 });
  const world = new World();
  const misuses = [
    () => world.addEntity(new other.Entity()),
    () => world.spawn(new other.Entity()),
    () => world.spawn(Tile),
    () => world.spawn(Tile({ at: 1 })),
    () => world.query(other.tag('Lit')),
    () => createIndex(new other.World(), component('Cell', { at: 0 }), ({ at }) => at),
  ];
  for (const misuse of misuses)
    expect(refusal(misuse).message).toContain('another copy of rx-world');
});

test('announcing a change to a resource of a disposed world gets a warning', () => {
  const Score = component('Score', { points: 0 });
  const world = new World();
  world.resources.add(Score);
  world.dispose();
  expect(warningsOf(() => world.resources.changed(Score))).toEqual([
    { code: 'SUSPECT_ARGUMENT', message: expect.stringContaining('disposed') },
  ]);
});
