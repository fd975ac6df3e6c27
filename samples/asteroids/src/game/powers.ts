import { During, events$, Lifetime, type Entity, type World } from 'rx-world';
import { filter, switchMap } from 'rxjs';
import { Body, Boost, Pickup, POWERS, type Power } from './components';
import { PowerCollected, RockSmashed } from './events';
import { between, TURN, velocity } from './maths';
import { Screen } from './states';

export const POWER_SECONDS = 10;
const ROCKS_PER_DROP = 9;

/** Drops a pickup from every ninth rock of a round, and grants the powers that are collected. */
export function grantPowers(world: World): void {
  const drops$ = events$(world, RockSmashed).pipe(
    filter((_event, index) => (index + 1) % ROCKS_PER_DROP === 0),
  );
  world
    .componentAdded$(Screen.playing)
    .pipe(switchMap(() => drops$))
    .subscribe(({ data }) => spawnPickup(world, data.at));

  events$(world, PowerCollected).subscribe(({ data }) => grant(world, data.power, POWER_SECONDS));
}

/** A power in force is an entity, which ends with its lifetime or with the round. */
export function grant(world: World, power: Power, seconds: number): void {
  findBoost(world, power)?.destroy();
  world.spawn(Boost({ power }), new Lifetime(seconds), During(Screen.playing));
}

export function secondsLeft(world: World, power: Power): number {
  return findBoost(world, power)?.require(Lifetime).remaining ?? 0;
}

function findBoost(world: World, power: Power): Entity | undefined {
  return world.query(Boost).entities.find((boost) => boost.require(Boost).power === power);
}

function spawnPickup(world: World, { x, y }: Body): void {
  const power = POWERS[Math.floor(between(0, POWERS.length))];
  const body = Body({ x, y, ...velocity(between(0, TURN), 30), radius: 22 });
  world.spawn(Pickup({ power }), body, new Lifetime(12), During(Screen.playing));
}
