import { expect, test } from '@jest/globals';
import { World } from 'rx-world';
import { transaction } from 'rx-world/persist';
import { Health, names, record, refusal, spawn, watch } from '../../helpers';

test('a transaction returns its result, and announces its writes at its end', () => {
  const world = new World();
  const log = watch(world.query());
  const result = transaction(world, () => {
    spawn(world, 'a');
    return log.push('end');
  });
  expect([result, log]).toEqual([1, ['end', '+a']]);
});

test('a transaction that throws rethrows, and no stream hears of its writes', () => {
  const world = new World();
  const [a, b] = [spawn(world, 'a', Health), spawn(world, 'b', Health)];
  const query = world.query(Health);
  const log = record(query.size$, undefined, watch(query));
  const work = () => {
    b.set(Health, { hp: 1 });
    a.destroy();
    spawn(world, 'c', Health);
    throw new Error('planned');
  };
  expect(() => transaction(world, work)).toThrow('planned');
  expect([log, names(query), b.require(Health).hp]).toEqual([[2], ['a', 'b'], 100]);
});

test('a transaction that returns a promise is refused and undone', () => {
  const world = new World();
  const error = refusal(() => transaction(world, () => Promise.resolve(world.spawn())));
  expect([error.code, world.size]).toEqual(['ASYNC_BATCH', 0]);
});

test('an async function is refused before it runs', () => {
  const world = new World();
  const error = refusal(() => transaction(world, async () => await Promise.resolve(world.spawn())));
  expect([error.code, world.size]).toEqual(['ASYNC_BATCH', 0]);
});
