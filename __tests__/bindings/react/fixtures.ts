import { afterEach, beforeEach, expect, jest } from '@jest/globals';
import { component, relation, tag, World } from 'rx-world';

export const Health = component('Health', { hp: 100 });
export const Dead = tag('Dead');
export const Likes = relation('Likes');
export const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources' });

export let world: World;
let warnings: unknown[];

beforeEach(() => {
  world = new World();
  warnings = [];
  jest.spyOn(console, 'error').mockImplementation((...words) => void warnings.push(words));
});

// Any warning from React fails the test.
afterEach(() => {
  jest.restoreAllMocks();
  expect(warnings).toEqual([]);
});
