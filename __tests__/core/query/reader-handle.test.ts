import { expect, test } from '@jest/globals';
import { World, type ReaderOptions } from 'rx-world';
import { reactive } from 'vue';
import { Health, warningsOf } from '../../helpers';

test('a reader is disposed at the end of a using block', () => {
  const reader = new World().query(Health).reader();
  {
    using held = reader;
    held.read();
  }
  expect(() => reader.read()).toThrow('the reader is disposed');
});

test('a reader in the reactive state of Vue stays the same reader', () => {
  const world = new World();
  const entity = world.spawn(Health);
  const reader = world.query(Health).reader();
  const state = reactive({ reader });
  expect(state.reader).toBe(reader);
  expect(state.reader.read().added[0]).toBe(entity);
});

test('a reader warns of an option that it does not know', () => {
  const options = { change: [Health] } as ReaderOptions;
  expect(warningsOf(() => new World().query(Health).reader(options))).toEqual([
    { code: 'UNKNOWN_OPTION', message: expect.stringContaining('"change"') },
  ]);
});
