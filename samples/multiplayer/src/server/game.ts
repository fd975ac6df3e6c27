import { World, component, not, type Entity } from 'rx-world';
import {
  ARENA,
  Away,
  Orb,
  PLAYER_RADIUS,
  Player,
  Position,
  Score,
  WINNING_SCORE,
} from '../common/components';
import type { Direction } from '../common/protocol';

const HUES = [190, 330, 95, 265, 20, 160, 220, 0];
export const MAX_PLAYERS = HUES.length;
const ORBS = 28;
const TOP_SPEED = 280;
/** How quickly a player takes up the direction asked for, per second. */
const GRIP = 6;
const REACH = PLAYER_RADIUS + 10;

// Not in the registry, so clients never see these.
const Steering = component('Steering', { x: 0, y: 0 });
const Velocity = component('Velocity', { x: 0, y: 0 });

/** The rules. They know nothing of the network, and announce each write that clients must see. */
export function createGame(): World {
  const world = new World({ fixedStep: 1 / 60 });
  for (let count = 0; count < ORBS; count++) spawnOrb(world);
  return world.addSystem(move, { phase: 'fixed' }).addSystem(gather, { phase: 'fixed' });
}

export function spawnPlayer(world: World, sessionId: string, name: string): Entity {
  const taken = world.query(Player).entities.map((other) => other.require(Player).hue);
  const hue = HUES.find((candidate) => !taken.includes(candidate)) ?? 0;
  return world.spawn(Player({ sessionId, name, hue }), somewhere(), Score, Steering, Velocity);
}

export function steer(player: Entity, { x, y }: Direction): void {
  const length = Math.max(1, Math.hypot(x, y));
  player.set(Steering, { x: x / length, y: y / length });
}

function move(world: World, delta: number): void {
  // `update` announces the positions that changed. With `each`, no patch would carry them.
  world.query(Position, Velocity, Steering).update((_player, position, velocity, steering) => {
    velocity.x += (steering.x * TOP_SPEED - velocity.x) * GRIP * delta;
    velocity.y += (steering.y * TOP_SPEED - velocity.y) * GRIP * delta;
    position.x = within(ARENA.width, position.x + velocity.x * delta);
    position.y = within(ARENA.height, position.y + velocity.y * delta);
  });
}

function gather(world: World): void {
  const orbs = world.query(Position, Orb);
  world.query(Position, Score, not(Away)).each((player, at, score) => {
    orbs.each((orb, { x, y }, { worth }) => {
      if (Math.hypot(x - at.x, y - at.y) > REACH) return;
      orb.destroy();
      spawnOrb(world);
      player.set(Score, { points: score.points + worth });
    });
    if (score.points < WINNING_SCORE) return;
    player.set(Score, { wins: score.wins + 1 });
    for (const anyone of world.query(Score)) anyone.set(Score, { points: 0 });
  });
}

function spawnOrb(world: World): void {
  world.spawn(Orb({ worth: Math.random() < 0.15 ? 3 : 1 }), somewhere());
}

function somewhere() {
  const along = (size: number): number => Math.round(40 + Math.random() * (size - 80));
  return Position({ x: along(ARENA.width), y: along(ARENA.height) });
}

/** Also rounds, which keeps patches short and lets a gliding player come to rest. */
function within(size: number, value: number): number {
  return Math.round(Math.min(size - PLAYER_RADIUS, Math.max(PLAYER_RADIUS, value)) * 10) / 10;
}
