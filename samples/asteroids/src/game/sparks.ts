import type { Entity, SystemFunction, World } from 'rx-world';
import { Spark } from './components';
import { between, TURN, velocity } from './maths';

interface Spray {
  readonly count: number;
  readonly color: number;
  readonly speed: number;
  readonly seconds: number;
  /** Without one, sparks fly every way. */
  readonly direction?: number;
}

export function spray(world: World, { x, y }: { x: number; y: number }, options: Spray): void {
  const { count, color, speed, seconds, direction } = options;
  for (let i = 0; i < count; i++) {
    const angle = direction === undefined ? between(0, TURN) : direction + between(-0.25, 0.25);
    const span = seconds * between(0.4, 1);
    world.spawn(
      Spark({ x, y, ...velocity(angle, speed * between(0.2, 1)), left: span, span, color }),
    );
  }
}

/** Moves and ages the sparks, straight in their typed arrays. */
export function sparks(world: World): SystemFunction {
  const all = world.query(Spark);
  return function burn(_world, delta) {
    const drag = Math.exp(-1.8 * delta);
    const spent: Entity[] = [];
    all.eachChunk(({ start, end, entities }, { x, y, vx, vy, left }) => {
      for (let i = start; i < end; i++) {
        x[i] += (vx[i] *= drag) * delta;
        y[i] += (vy[i] *= drag) * delta;
        if ((left[i] -= delta) <= 0) spent.push(entities[i]);
      }
    });
    for (const entity of spent) entity.destroy();
  };
}
