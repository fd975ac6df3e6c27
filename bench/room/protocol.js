// What the server and the bots share. An input is two signed bytes: the direction to move in.
import { component } from '../../dist/index.js';
import { createRegistry } from '../../dist/persist.js';

export const TICK_MS = 50;

export const Position = component('Position', { x: 0, y: 0 });
export const Velocity = component('Velocity', { x: 0, y: 0 });
export const Health = component('Health', { hp: 100 });
export const registry = createRegistry({ Position, Velocity, Health });

/** Every number that is sent for an entity. */
export function numbersOf(entity) {
  const position = entity.require(Position);
  const velocity = entity.require(Velocity);
  return [position.x, position.y, velocity.x, velocity.y, entity.require(Health).hp];
}
