import type { World } from 'rx-world';
import { Fading } from '../components';

/** Clears bodies off the field. Destroying an entity inside `each` is safe. */
export function fading(world: World, delta: number): void {
  world.query(Fading).each((entity, fade) => {
    fade.seconds -= delta;
    if (fade.seconds <= 0) entity.destroy();
  });
}
