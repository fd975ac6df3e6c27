import type { MainModule, MjData, MjModel } from '@mujoco/mujoco';
import type { Entity, World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { Vector3 } from 'three';
import { Actuator, Body, MeasuredBy, Sensor, Shapes, Touching, type Shape } from './components';

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const row = (cells: Float64Array, index: number, width: number): number[] =>
  Array.from(cells.subarray(index * width, (index + 1) * width));

/** The only code that knows MuJoCo. It makes an entity of each body, sensor and actuator. */
export class Physics {
  /** The seconds simulated so far. A reset does not take them back. */
  elapsed = 0;
  readonly #model: MjModel;
  readonly #data: MjData;
  readonly #bodies = new Map<number, Entity>();

  constructor(
    private readonly mujoco: MainModule,
    private readonly world: World,
    xml: string,
  ) {
    const model = (this.#model = mujoco.MjModel.from_xml_string(xml));
    this.#data = new mujoco.MjData(model);
    const { mjOBJ_BODY, mjOBJ_SENSOR, mjOBJ_ACTUATOR } = mujoco.mjtObj;
    const identify = ({ value }: { value: number }, index: number) => ({
      index,
      name: mujoco.mj_id2name(model, value, index),
    });

    // Body 0 is MuJoCo's own root.
    for (const index of range(model.nbody).slice(1)) {
      const shapes = Shapes({ list: this.#shapesOf(index) });
      this.#bodies.set(index, world.spawn(Body(identify(mjOBJ_BODY, index)), shapes, Transform));
    }
    const sensors = range(model.nsensor).map((index) =>
      world.spawn(Sensor(identify(mjOBJ_SENSOR, index))),
    );
    for (const index of range(model.nu)) {
      const { name } = identify(mjOBJ_ACTUATOR, index);
      const [min, max] = row(model.actuator_ctrlrange, index, 2);
      const sensor = sensors.find((each) => each.require(Sensor).name === name);
      if (!sensor) throw new Error(`The actuator "${name}" needs a sensor of the same name.`);
      world.spawn(Actuator({ name, index, min, max }), MeasuredBy(sensor));
    }
  }

  /** Sends the commands, simulates `seconds`, and writes the outcome to the entities. */
  step(seconds: number): void {
    const { ctrl } = this.#data;
    this.world.query(Actuator).each((_entity, { index, command }) => (ctrl[index] = command));
    const end = this.#data.time + seconds - 1e-9;
    while (this.#data.time < end) this.mujoco.mj_step(this.#model, this.#data);
    this.elapsed += seconds;
    this.#publish();
  }

  /** Goes back to the model's first keyframe. */
  reset(): void {
    this.mujoco.mj_resetDataKeyframe(this.#model, this.#data, 0);
    this.mujoco.mj_forward(this.#model, this.#data);
    const ctrl = this.#data.ctrl as Float64Array;
    this.world.query(Actuator).update((_entity, servo) => (servo.command = ctrl[servo.index]));
    this.#publish();
  }

  /** How fast a point on the hand moves as an actuator's joint turns: a column of the Jacobian. */
  leverage(actuator: number, point: Vector3): Vector3 {
    const [joint] = row(this.#model.actuator_trnid, actuator, 2);
    const lever = point.clone().sub(new Vector3(...row(this.#data.xanchor, joint, 3)));
    return new Vector3(...row(this.#data.xaxis, joint, 3)).cross(lever);
  }

  /** MuJoCo's objects live in WebAssembly memory, which is not garbage-collected. */
  dispose(): void {
    this.#data.delete();
    this.#model.delete();
  }

  #publish(): void {
    const { xpos, xquat, sensordata } = this.#data;
    for (const [index, body] of this.#bodies) {
      const [x, y, z] = row(xpos, index, 3);
      const [qw, qx, qy, qz] = row(xquat, index, 4);
      body.set(Transform, { x, y, z, qx, qy, qz, qw });
    }
    this.world.query(Sensor).update((_entity, sensor) => {
      const start = this.#model.sensor_adr[sensor.index];
      sensor.values = Array.from(
        sensordata.subarray(start, start + this.#model.sensor_dim[sensor.index]),
      );
    });
    const pairs = this.#touchingPairs();
    for (const body of this.#bodies.values()) {
      const now = pairs.filter(([source]) => source === body).map(([, target]) => target);
      for (const other of body.targets(Touching))
        if (!now.includes(other)) body.remove(Touching(other));
      for (const other of now) if (!body.has(Touching(other))) body.add(Touching(other));
    }
  }

  #touchingPairs(): Entity[][] {
    // The list and each of its items are copies, which are ours to delete.
    const contacts = this.#data.contact;
    const pairs = range(contacts.size()).map((index) => {
      const contact = contacts.get(index)!;
      const ids = [contact.geom1, contact.geom2].map(
        (geom): number => this.#model.geom_bodyid[geom],
      );
      contact.delete();
      return ids.sort((a, b) => b - a).map((id) => this.#bodies.get(id)!);
    });
    contacts.delete();
    return pairs;
  }

  #shapesOf(body: number): Shape[] {
    const model = this.#model;
    const types = this.mujoco.mjtGeom;
    const kinds: Record<number, Shape['kind']> = {
      [types.mjGEOM_PLANE.value]: 'plane',
      [types.mjGEOM_SPHERE.value]: 'sphere',
      [types.mjGEOM_CAPSULE.value]: 'capsule',
      [types.mjGEOM_CYLINDER.value]: 'cylinder',
      [types.mjGEOM_BOX.value]: 'box',
    };
    return range(model.ngeom)
      .filter((geom) => model.geom_bodyid[geom] === body)
      .map((geom) => {
        const kind = kinds[model.geom_type[geom]];
        if (!kind) throw new Error(`Geom ${geom} is none of: ${Object.values(kinds).join(', ')}.`);
        const [w, ...xyz] = row(model.geom_quat, geom, 4);
        return {
          kind,
          size: row(model.geom_size, geom, 3),
          position: row(model.geom_pos, geom, 3),
          rotation: [...xyz, w],
          rgb: row(model.geom_rgba, geom, 4).slice(0, 3),
        };
      });
  }
}
