import type { SystemFunction, World } from 'rx-world';
import { Body, Field } from './components';
import { wrap } from './maths';

export const STEP = 1 / 120;

/** Moves every body. The field is centred on 0, and what slides off one edge returns at the other. */
export function motion(world: World): SystemFunction {
  const bodies = world.query(Body);
  const field = world.resources.require(Field);
  return function drift(_world, delta) {
    bodies.each((_entity, body) => {
      body.x = wrap(body.x + body.vx * delta, field.width + body.radius * 2);
      body.y = wrap(body.y + body.vy * delta, field.height + body.radius * 2);
      body.angle += body.spin * delta;
    });
  };
}
