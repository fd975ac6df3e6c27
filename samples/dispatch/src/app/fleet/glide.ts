import { not, type World } from 'rx-world';
import { Marker, Vehicle } from './model';

/** Eases each marker towards its vehicle's last report. Direct writes wake no signal. */
export function glide(world: World, delta: number): void {
  world.query(Vehicle, not(Marker)).each((entity, { x, y }) => entity.add(Marker({ x, y })));

  const share = 1 - Math.exp(-3 * delta);
  world.query(Vehicle, Marker).each((_entity, vehicle, marker) => {
    marker.x += (vehicle.x - marker.x) * share;
    marker.y += (vehicle.y - marker.y) * share;
  });
}
