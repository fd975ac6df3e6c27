import { describe, expect, it } from '@jest/globals';
import { During, stateOf, type World } from 'rx-world';
import {
  Body,
  Boost,
  Bullet,
  Helm,
  Pickup,
  Rock,
  Score,
  Session,
  Ship,
} from '../../samples/asteroids/src/game/components';
import { createGame } from '../../samples/asteroids/src/game/game';
import { secondsLeft } from '../../samples/asteroids/src/game/powers';
import { Clock, pause, play, Screen } from '../../samples/asteroids/src/game/states';

/** A round with one still rock in a corner, so that no wave follows the first. */
function startRound(): World {
  const world = createGame();
  play(world);
  run(world, 1.6);
  const dealt = world.query(Rock).entities;
  layRock(world, { x: -550, y: 330 });
  for (const rock of dealt) rock.destroy();
  return world;
}

function layRock(world: World, place: Partial<Body>, size = 1): void {
  world.spawn(Rock({ size }), Body({ ...place, radius: 17 }), During(Screen.playing));
}

function run(world: World, seconds: number): void {
  for (let frame = 0; frame < seconds * 20; frame++) world.update(1 / 20);
}

const rockSizes = (world: World) =>
  world.query(Rock).entities.map((rock) => rock.require(Rock).size);

describe('the rules of asteroids', () => {
  it.each([4, 60, 144])('fly a bullet 576 units at %i frames a second', (fps) => {
    const world = startRound();
    world.query(Ship).single().set(Body, { x: -300, angle: 0 });
    let flown = 0;
    world.query(Body, Bullet).effect((_bullet, body) => {
      const start = body.x;
      world.resources.set(Helm, { fire: false });
      return () => (flown = body.x - start);
    });

    world.resources.set(Helm, { fire: true });
    for (let frame = 0; frame < fps * 4; frame++) world.update(1 / fps);
    expect(flown).toBeCloseTo(576);
  });

  it('let a bullet smash only one of two rocks, and two bullets smash a rock only once', () => {
    const world = startRound();
    world.batch(() => {
      layRock(world, { x: 200 });
      layRock(world, { x: 200 });
      world.spawn(Bullet, Body({ x: 200 }));
    });
    expect(rockSizes(world)).toEqual([1, 1]);

    world.batch(() => {
      layRock(world, { x: -200 });
      world.spawn(Bullet, Body({ x: -200 }));
      world.spawn(Bullet, Body({ x: -200 }));
    });
    expect(world.query(Bullet).size).toBe(1);
    expect(world.resources.require(Score)).toEqual({ points: 300, combo: 2, best: 300 });
  });

  it('split the last rock without ending the wave', () => {
    const world = startRound();
    world.query(Rock).single().set(Rock, { size: 3 });
    world.spawn(Bullet, Body({ x: -550, y: 300, vy: 720 }));
    run(world, 0.1);
    expect(rockSizes(world)).toEqual([2, 2]);
    expect(world.resources.require(Session).wave).toBe(1);
  });

  it('restart a power at a second pickup, and spare a shielded ship', () => {
    const world = startRound();
    world.spawn(Pickup({ power: 'shield' }), Body);
    expect(secondsLeft(world, 'shield')).toBe(10);
    run(world, 9.5);
    layRock(world, { x: 0 });
    expect(world.resources.require(Session).lives).toBe(3);
    run(world, 1);
    layRock(world, { x: 0 });
    expect(world.resources.require(Session).lives).toBe(2);
  });

  it('keep a round through a pause, and leave nothing of it to the next', () => {
    const world = startRound();
    pause(world);
    play(world);
    expect(rockSizes(world)).toEqual([1]);

    for (let life = 0; life < 3; life++) {
      run(world, 3.1);
      world.spawn(Pickup({ power: 'rapid' }), Body);
      layRock(world, { x: 0 });
      run(world, 1.6);
    }
    pause(world);
    expect([stateOf(world, Screen), stateOf(world, Clock)]).toEqual(['over', 'running']);
    expect(world.resources.require(Session)).toEqual({ wave: 1, lives: 0, banner: '' });
    expect(world.query(Boost).size).toBe(0);

    play(world);
    expect(rockSizes(world)).toEqual([]);
    expect(world.resources.require(Session)).toEqual({ wave: 1, lives: 3, banner: 'Wave 1' });
    expect(world.resources.require(Score)).toEqual({ points: 0, combo: 0, best: 300 });
    run(world, 1.6);
    expect(rockSizes(world)).toEqual([3, 3, 3, 3]);
  });
});
