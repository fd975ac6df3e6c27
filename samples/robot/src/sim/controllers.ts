import type { Entity, World } from 'rx-world';
import { MathUtils, Matrix3 } from 'three';
import { Actuator, Arm } from './components';
import type { Physics } from './physics';
import { angleOf, read, targetPosition, tipPosition } from './readings';

/** The most radians by which a command may lead its joint, so that a blocked arm does not wind up. */
const MAX_LEAD = 0.15;
const MAX_FORCE = 20;
const GAIN = 6;
const MAX_SPEED = 0.7;
const DAMPING = 0.004;

/** Changes an actuator's command, within its limits. */
export function turn(actuator: Entity, radians: number): void {
  const { command, min, max } = actuator.require(Actuator);
  const angle = angleOf(actuator);
  const near = MathUtils.clamp(command + radians, angle - MAX_LEAD, angle + MAX_LEAD);
  actuator.set(Actuator, { command: MathUtils.clamp(near, min, max) });
}

/** Before the step: moves the tip towards the target, by damped least squares. */
export function reach(world: World, physics: Physics, seconds: number): void {
  const tip = tipPosition(world);
  const velocity = targetPosition(world).sub(tip).multiplyScalar(GAIN).clampLength(0, MAX_SPEED);
  const actuators = world.query(Actuator).entities;
  const columns = actuators.map((each) => physics.leverage(each.require(Actuator).index, tip));

  // The joints' speeds are Jᵀ (J Jᵀ + damping)⁻¹ velocity.
  const square = new Matrix3().multiplyScalar(DAMPING);
  for (const column of columns)
    for (let cell = 0; cell < 9; cell++)
      square.elements[cell] +=
        column.getComponent(cell % 3) * column.getComponent(Math.floor(cell / 3));
  velocity.applyMatrix3(square.invert());
  actuators.forEach((actuator, index) => turn(actuator, columns[index].dot(velocity) * seconds));
}

/** After the step: if the tip presses too hard, lets every joint give way. */
export function giveWay(world: World): void {
  if (read(world, 'touch')[0] <= MAX_FORCE) return;
  world
    .query(Actuator)
    .each((actuator, { command }) => turn(actuator, (angleOf(actuator) - command) / 2));
}

/** After the step: the arm is on target while its tip is within a centimetre or so. */
export function markArrival(world: World): void {
  const distance = tipPosition(world).distanceTo(targetPosition(world));
  if (distance > 0.015) world.resources.add(Arm.reaching);
  else if (distance < 0.01) world.resources.add(Arm.onTarget);
}
