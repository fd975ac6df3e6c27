import type { Entity } from 'rx-world';
import { ARENA, PLAYER_RADIUS, Position } from './components';

const SPEED = 280;
const STEPS_PER_UNIT = 100;
/** The step that patches round positions to. */
export const POSITION_PRECISION = 1 / STEPS_PER_UNIT;
export const MAX_INPUT_SECONDS = 0.25;
/** Less than a server tick, and more than a frame at 60 frames a second. */
const SHORT_INPUT_SECONDS = 0.02;

/** One frame of steering: a direction, with each part from -1 to 1, and how long it was held. */
export interface Input {
  readonly x: number;
  readonly y: number;
  readonly seconds: number;
}

/** Cuts a slow frame's input into short ones. Run whole, it would be a jump on the other screens. */
export function splitInput({ x, y, seconds }: Input): Input[] {
  const length = Math.ceil(seconds / SHORT_INPUT_SECONDS);
  return Array.from({ length }, () => ({ x, y, seconds: seconds / length }));
}

/** Runs one input. The server calls it to decide, and the client to predict. */
export function move(player: Entity, { x, y, seconds }: Input): void {
  const distance = (SPEED * seconds) / Math.max(1, Math.hypot(x, y));
  const from = player.require(Position);
  player.set(Position, {
    x: advance(from.x, x * distance, ARENA.width),
    y: advance(from.y, y * distance, ARENA.height),
  });
}

/**
 * Moves by whole steps of the precision. A patch then loses nothing, so a replay starts from the
 * server's exact position. The distance is rounded down, so that tiny inputs gain no speed.
 */
function advance(from: number, distance: number, size: number): number {
  const steps = Math.round(from * STEPS_PER_UNIT) + Math.trunc(distance * STEPS_PER_UNIT);
  return Math.min(size - PLAYER_RADIUS, Math.max(PLAYER_RADIUS, steps / STEPS_PER_UNIT));
}
