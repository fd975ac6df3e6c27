import { expect, test } from '@jest/globals';
import { component, tag, World } from 'rx-world';
import { survivors } from '../../helpers/gc';

const Position = component('Position', { x: 0 });

test('a query is freed with a type that it requires', async () => {
  const world = new World();
  world.spawn(Position);
  const positions = world.query(Position);
  const refs = Array.from(
    { length: 20 },
    (_, i) => new WeakRef(world.query(tag(`Room${i}`), Position)),
  );
  expect(await survivors(refs)).toBe(0);
  expect(world.query(Position)).toBe(positions);
});

test('a query whose types had members is freed once enough other archetypes have come', async () => {
  const world = new World();
  const visitRoom = (): WeakRef<object> => {
    const Room = tag('Room');
    const guest = world.spawn(Room);
    const query = world.query(Room);
    guest.destroy();
    return new WeakRef(query);
  };
  const early = Array.from({ length: 20 }, visitRoom);
  for (let i = 0; i < 9000; i++) visitRoom();
  expect(await survivors(early)).toBe(0);
  expect(world.size).toBe(0);
});

test('a query that nobody holds keeps its order while its types live', async () => {
  const world = new World();
  const Room = tag('Room');
  const [first, second] = [world.spawn(Position), world.spawn(Position)];
  const ref = new WeakRef(world.query(Position, Room));
  second.add(Room);
  first.add(Room);
  expect(await survivors([ref])).toBe(1);
  expect(world.query(Room, Position).entities.map(({ id }) => id)).toEqual([second.id, first.id]);
});
