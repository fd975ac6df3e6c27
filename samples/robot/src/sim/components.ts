import { component, defineStates, relation, tag } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { Transform } from 'rx-world/three';

/** One of a body's shapes, in MuJoCo's terms and in the body's frame. */
export interface Shape {
  kind: 'plane' | 'sphere' | 'capsule' | 'cylinder' | 'box';
  size: number[];
  position: number[];
  /** x, y, z and w. */
  rotation: number[];
  rgb: number[];
}

/** A rigid body. Its entity's `Transform` is in world space. */
export const Body = component('Body', { name: '', index: 0 });
export const Shapes = component('Shapes', { list: [] as Shape[] });
/** A sensor, with what it read in the last step. */
export const Sensor = component('Sensor', { name: '', index: 0, values: [0] });
/** A joint's servo. `command` is the angle that it is told to hold. */
export const Actuator = component('Actuator', { name: '', index: 0, min: 0, max: 0, command: 0 });
/** Links an actuator to the sensor of its joint. */
export const MeasuredBy = relation('MeasuredBy', { exclusive: true });
/** Links two bodies that are in contact, from the later one in the model to the earlier. */
export const Touching = relation('Touching');
/** The point that the arm reaches for. */
export const Target = tag('Target');
/** A state of the world: the arm follows the target, has arrived there, or is turned by hand. */
export const Arm = defineStates('Arm', ['reaching', 'onTarget', 'byHand']);
/** A resource: which joint the keys turn. */
export const Drive = component('Drive', { joint: 0 });

/** What a recording holds. */
export const registry = createRegistry({
  Transform,
  Body,
  Shapes,
  Sensor,
  Actuator,
  MeasuredBy,
  Touching,
  Target,
  Arm,
  Drive,
});
