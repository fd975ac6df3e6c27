import { component, type World } from 'rx-world';
import { Player, Position } from '../common/components';

const TRAIL_SECONDS = 0.45;
/** How quickly a figure catches up with its position, per second. */
const EASING = 22;

/** Where a player is drawn. It is local: the replica leaves it alone, and it is never sent. */
export const Figure = component('Figure', {
  x: 0,
  y: 0,
  trail: [] as { x: number; y: number; time: number }[],
});

/** Patches come 30 times a second, and screens draw more often, so figures glide after them. */
export function animateFigures(world: World): void {
  world
    .entityAdded$([Player, Position], { replay: true })
    .subscribe((player) => player.add(Figure({ ...player.require(Position) })));

  world.addSystem(({ time }, delta) => {
    const share = 1 - Math.exp(-EASING * delta);
    world.query(Figure, Position).each((_player, figure, position) => {
      figure.x += (position.x - figure.x) * share;
      figure.y += (position.y - figure.y) * share;
      figure.trail = figure.trail.filter((point) => time.elapsed - point.time < TRAIL_SECONDS);
      figure.trail.push({ x: figure.x, y: figure.y, time: time.elapsed });
    });
  });
}
