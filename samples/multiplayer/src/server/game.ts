import { randomInt } from 'node:crypto';
import { World, tag, type Entity, type Query } from 'rx-world';
import {
  ARENA,
  Away,
  Clock,
  LastInput,
  Orb,
  PLAYER_RADIUS,
  Player,
  Position,
  Score,
  Treasure,
  WINNING_SCORE,
} from '../common/components';
import { move } from '../common/movement';
import { InputQueue } from './input-queue';

/** A seat's tag lets a query select one player. The tags are not in the registry, and are never sent. */
const SEATS = [190, 330, 95, 265, 20, 160, 220, 0].map((hue) => ({ hue, Tag: tag(`Seat${hue}`) }));
export const MAX_PLAYERS = SEATS.length;
const ORBS = 28;
const TREASURE_WORTH = 5;
const REACH = PLAYER_RADIUS + 10;

/** The rules. They know nothing of the network, and write with `set`, which patches notice. */
export function createGame(): World {
  const world = new World();
  world.resources.add(Clock);
  for (let count = 0; count < ORBS; count++) spawnOrb(world);
  return world.addSystem(tick);
}

export function spawnPlayer(world: World, name: string): Entity {
  const { hue, Tag } = SEATS.find((seat) => world.query(seat.Tag).size === 0)!;
  return world.spawn(
    Player({ name, hue }),
    Tag,
    randomPosition(),
    Score,
    Treasure(randomPlace()),
    LastInput,
  );
}

/** A query whose only member is this player. */
export function queryOf(world: World, player: Entity): Query {
  return world.query(SEATS.find((seat) => player.has(seat.Tag))!.Tag);
}

/** Each connection has a queue of its own, because a reloaded page numbers its inputs from 1. */
export function connect(player: Entity): void {
  player.set(LastInput, { sequence: 0 });
  player.add(new InputQueue());
  player.remove(Away);
}

export function disconnect(player: Entity): void {
  player.remove(InputQueue);
  player.add(Away);
}

function tick(world: World, seconds: number): void {
  world.resources.set(Clock, { seconds: world.time.elapsed });
  world.query(InputQueue).each((player, queue) => {
    for (const input of queue.take(seconds)) {
      move(player, input);
      gather(world, player);
      player.set(LastInput, { sequence: input.sequence });
    }
  });
}

function gather(world: World, player: Entity): void {
  const at = player.require(Position);
  const isNear = ({ x, y }: typeof at): boolean => Math.hypot(x - at.x, y - at.y) <= REACH;
  world.query(Position, Orb).each((orb, position, { worth }) => {
    if (!isNear(position)) return;
    orb.destroy();
    spawnOrb(world);
    award(world, player, worth);
  });
  world.query(Treasure).each((owner, place) => {
    if (!isNear(place)) return;
    owner.set(Treasure, randomPlace());
    award(world, player, TREASURE_WORTH);
  });
}

function award(world: World, player: Entity, worth: number): void {
  const { points, wins } = player.require(Score);
  if (points + worth < WINNING_SCORE) {
    player.set(Score, { points: points + worth });
  } else {
    player.set(Score, { wins: wins + 1 });
    for (const anyone of world.query(Score)) anyone.set(Score, { points: 0 });
  }
}

function spawnOrb(world: World): void {
  world.spawn(Orb({ worth: Math.random() < 0.15 ? 3 : 1 }), randomPosition());
}

/** Whole numbers, which patches carry without loss. */
function randomPosition() {
  const { x, y } = randomPlace();
  return Position({ x: Math.round(x), y: Math.round(y) });
}

/** `Math.random` would not do: a client could work out a treasure's place from those of the orbs. */
function randomPlace(): { x: number; y: number } {
  const along = (size: number): number => 40 + (randomInt(2 ** 32) / 2 ** 32) * (size - 80);
  return { x: along(ARENA.width), y: along(ARENA.height) };
}
