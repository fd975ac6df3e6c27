import loadMujoco from '@mujoco/mujoco';
import assert from 'node:assert/strict';
import { afterEach, beforeEach, test } from 'node:test';
import { stateOf, type World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { Vector3 } from 'three';
import { Actuator, Arm, Body, Sensor } from '../src/sim/components';
import {
  contactEnter$,
  contactExit$,
  read,
  targetPosition,
  tipPosition,
} from '../src/sim/readings';
import { Mode, Robot } from '../src/sim/robot';

const mujoco = await loadMujoco();
let robot: Robot;
beforeEach(() => void (robot = new Robot(mujoco)));
afterEach(() => robot.world.dispose());

function run(seconds: number, beforeFrame = () => {}, frame = 0.02): void {
  for (let left = Math.round(seconds / frame); left > 0; left--) {
    beforeFrame();
    robot.world.update(frame);
  }
}

function reachFor(x: number, y: number, z: number): void {
  robot.moveTarget(new Vector3(x, y, z));
  run(2);
}

const poses = (world: World): number[][] =>
  world.query(Body).entities.map((body) => {
    const { x, y, z, qw } = body.require(Transform);
    // Adding 0 turns -0 into 0, as JSON does.
    return [x, y, z, qw].map((value) => value + 0);
  });

test('each body, sensor and actuator of the model is an entity', () => {
  const { world } = robot;
  assert.deepEqual(
    [world.query(Body).size, world.query(Sensor).size, world.query(Actuator).size],
    [9, 6, 4],
  );
  assert.deepEqual(read(world, 'elbow'), [1.4]);
});

test('the tip reaches targets around the workspace', () => {
  for (const [x, y, z] of [
    [0.5, 0.1, 0.3],
    [0, 0.35, 0.5],
    [0.25, -0.1, 0.15],
    [-0.1, -0.55, 0.1],
  ]) {
    reachFor(x, y, z);
    assert.ok(tipPosition(robot.world).distanceTo({ x, y, z }) < 0.01, `${x}, ${y}, ${z}`);
    assert.equal(stateOf(robot.world, Arm), 'onTarget');
  }
});

test('a target is kept near the arm and above the floor', () => {
  robot.moveTarget(new Vector3(8, 0, -3));
  assert.deepEqual(targetPosition(robot.world).toArray(), [0.62, 0, 0.035]);
});

test('a contact enters and exits, and the tip gives way instead of crushing a crate', () => {
  const log: string[] = [];
  contactEnter$(robot.world).subscribe(([a, b]) => b === 'hand' && log.push(`enter ${a}`));
  contactExit$(robot.world).subscribe(([a, b]) => b === 'hand' && log.push(`exit ${a}`));
  reachFor(0.42, -0.22, 0.2);
  assert.equal(log.length, 0);
  reachFor(0.42, -0.22, 0.09);
  const [force] = read(robot.world, 'touch');
  assert.ok(force > 1 && force < 35, `${force} N`);
  reachFor(0.42, -0.22, 0.2);
  assert.deepEqual(log, ['enter blue crate', 'exit blue crate']);
});

test('a joint turned by hand stops at its limit, and stays there', () => {
  robot.selectJoint(3);
  run(2, () => robot.jog(0.02));
  run(1);
  assert.ok(Math.abs(read(robot.world, 'wrist')[0] - 1.7) < 0.01);
});

test('after a reset, a run comes out the same at another frame rate', () => {
  const start = poses(robot.world);
  reachFor(0.4, 0.3, 0.1);
  const end = poses(robot.world);
  robot.reset();
  assert.deepEqual(poses(robot.world), start);
  robot.moveTarget(new Vector3(0.4, 0.3, 0.1));
  run(2, undefined, 0.04);
  assert.deepEqual(poses(robot.world), end);
});

test('a replay shows each recorded frame while the live arm waits', () => {
  const [recorded, replayed]: number[][][][] = [[], []];
  robot.toggleMode(Mode.recording);
  robot.moveTarget(new Vector3(0.4, 0.3, 0.1));
  run(1, () => recorded.push(poses(robot.shown$.value)));
  const live = poses(robot.world);
  robot.toggleMode(Mode.replay);
  run(1, () => replayed.push(poses(robot.shown$.value)));
  assert.notDeepEqual(recorded[0], live);
  assert.deepEqual(replayed, recorded);
  assert.equal(stateOf(robot.deck, Mode), 'live');
  assert.deepEqual(poses(robot.shown$.value), live);
});

test('a pause is left out of a recording, and holds a replay', () => {
  robot.toggleMode(Mode.recording);
  robot.moveTarget(new Vector3(0.4, 0.3, 0.1));
  run(0.2);
  const halfway = poses(robot.world);
  robot.togglePause();
  run(5);
  robot.togglePause();
  run(0.2);
  const later = poses(robot.world);
  run(0.2);

  robot.toggleMode(Mode.replay);
  run(0.2);
  robot.togglePause();
  run(1);
  assert.deepEqual(poses(robot.shown$.value), halfway);
  robot.togglePause();
  run(0.2);
  assert.notEqual(robot.shown$.value, robot.world);
  assert.deepEqual(poses(robot.shown$.value), later);
});

test('there is no replay without a tape, and a tape of one frame ends at once', () => {
  robot.toggleMode(Mode.replay);
  assert.equal(stateOf(robot.deck, Mode), 'live');
  robot.toggleMode(Mode.recording);
  robot.toggleMode(Mode.replay);
  assert.equal(stateOf(robot.deck, Mode), 'live');
  assert.equal(robot.shown$.value, robot.world);
});

test('a recording stops by itself after two minutes', () => {
  robot.toggleMode(Mode.recording);
  run(119.6, undefined, 0.4);
  assert.equal(stateOf(robot.deck, Mode), 'recording');
  run(0.8, undefined, 0.4);
  assert.equal(stateOf(robot.deck, Mode), 'live');
});

test('disposing the world during a replay disposes the replayed world', () => {
  robot.toggleMode(Mode.recording);
  run(0.1);
  robot.toggleMode(Mode.replay);
  const replayed = robot.shown$.value;
  assert.notEqual(replayed, robot.world);
  robot.world.dispose();
  assert.ok(replayed.isDisposed);
});
