import { expect, test } from '@jest/globals';
import { World } from 'rx-world';
import { createRegistry, load, transaction } from 'rx-world/persist';
import { refusal } from '../../helpers';

const registry = createRegistry({});

function disposed(): World {
  const world = new World();
  world.dispose();
  return world;
}

test.each<[string, () => unknown]>([
  ['Cannot load: the world is disposed', () => load(disposed(), registry, '[]')],
  ['Cannot run a transaction: the world is disposed', () => transaction(disposed(), () => 1)],
  ['Cannot run a transaction: got 1', () => transaction(new World(), 1 as never)],
  [
    'Cannot run a transaction: its function is async',
    () => transaction(new World(), async () => await Promise.resolve()),
  ],
])('an error names the operation that was called: %s', (message, call) => {
  expect(refusal(call).message).toContain(message);
});

test('a load with an unknown option is refused, and replaces nothing', () => {
  const world = new World();
  const entity = world.spawn();
  const error = refusal(() => load(world, registry, '[]', { merge: true } as never));
  expect([error.code, entity.isAlive]).toEqual(['INVALID_ARGUMENT', true]);
});
