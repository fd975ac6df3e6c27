import { expect, test } from '@jest/globals';
import { World } from 'rx-world';

const names = (world: World): string[] => world.systems.map(({ name }) => name);

test('a chain of 20,000 systems, each before the last, runs in reverse', () => {
  const world = new World();
  const ran: number[] = [];
  const indexes = Array.from({ length: 20_000 }, (_, i) => i);
  for (const i of indexes)
    world.addSystem(() => ran.push(i), { name: `s${i}`, before: `s${i - 1}` });
  world.update();
  expect(ran).toEqual(indexes.reverse());
  world.dispose();
  expect(world.systems).toEqual([]);
});

test('the system that closes a cycle is refused at once, and leaves no constraint behind', () => {
  const world = new World();
  world.addSystem(() => {}, { name: 'a', after: 'c' });
  world.addSystem(() => {}, { name: 'b', after: 'a' });
  expect(() => world.addSystem(() => {}, { name: 'c', after: 'b' })).toThrow(
    'a must follow c must follow b must follow a, which is a cycle',
  );
  expect(names(world)).toEqual(['a', 'b']);
  world.addSystem(() => {}, { name: 'c' });
  expect(names(world)).toEqual(['c', 'a', 'b']);
});
