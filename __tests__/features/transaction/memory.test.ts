import { expect, test } from '@jest/globals';
import { component, relation, World } from 'rx-world';
import { createHistory, transaction } from 'rx-world/persist';
import { survivors } from '../../helpers/gc';

const Likes = relation('Likes');
const Score = component('Score', { points: 0 });

function removeLinkedPair(world: World): WeakRef<object>[] {
  const target = world.spawn();
  const source = world.spawn(Likes(target));
  world.removeEntity(source);
  return [new WeakRef(source)];
}

test('a cleared history does not keep the last removed entity alive through its links', async () => {
  const world = new World();
  const history = createHistory(world);
  const refs = removeLinkedPair(world);
  history.clear();
  expect(await survivors(refs)).toBe(0);
  expect(history.canUndo).toBe(false);
});

test('a finished transaction keeps no removed entity alive', async () => {
  const world = new World();
  const refs = transaction(world, () => removeLinkedPair(world));
  expect(await survivors(refs)).toBe(0);
  expect(world.isDisposed).toBe(false);
});

test('a transaction reverts its own writes alone, however long ago the last one ran', async () => {
  const world = new World();
  const player = world.spawn(Score);
  const failToScore = (): void =>
    transaction(world, () => {
      player.set(Score, { points: -1 });
      throw new Error('refused');
    });
  for (const writeCount of [1, 15, 16, 17, 100]) {
    for (let points = 1; points <= writeCount; points++) player.set(Score, { points });
    expect(failToScore).toThrow('refused');
    expect(player.get(Score)).toEqual({ points: writeCount });
  }
  await Promise.resolve();
  expect(failToScore).toThrow('refused');
  expect(player.get(Score)).toEqual({ points: 100 });
});
