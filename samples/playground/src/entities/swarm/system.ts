import { During, state$, type World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { Quality } from '../../stage/components';
import { Firefly } from './components';

const COUNTS = { low: 300, high: 3000 };
const CENTRE = { x: 7, y: 4.4, z: -9 };
const RADIUS = 4.5;

/** Keeps as many fireflies as the quality allows, and flies them over packed arrays. */
export function addSwarm(world: World): void {
  const swarm = world.query(Firefly, Transform);
  const anyAngle = (): number => 2 * Math.PI * Math.random();

  state$(world, Quality).subscribe((quality = 'high') => {
    for (let i = 0; i < COUNTS[quality]; i++) {
      const [spread, speed] = [Math.random(), 0.3 + 0.3 * Math.random()];
      const firefly = Firefly({ angle: anyAngle(), twist: anyAngle(), spread, speed });
      world.spawn(firefly, Transform, During(Quality[quality]));
    }
  });

  function fly({ time }: World): void {
    swarm.eachChunk(({ start, end }, firefly, at) => {
      for (let i = start; i < end; i++) {
        const angle = firefly.angle[i] + time.elapsed * firefly.speed[i];
        const twist = firefly.twist[i] + 3 * angle;
        const spread = firefly.spread[i] * (0.8 + 0.4 * Math.sin(2 * angle + time.elapsed));
        const radius = RADIUS + spread * Math.cos(twist);
        at.x[i] = CENTRE.x + radius * Math.cos(angle);
        at.y[i] = CENTRE.y + spread * Math.sin(twist) + 0.7 * Math.sin(2 * angle - time.elapsed);
        at.z[i] = CENTRE.z + radius * Math.sin(angle);
      }
    });
  }

  world.addSystem(fly, { name: 'swarm' });
}
