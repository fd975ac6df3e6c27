import { component, not, type World } from 'rx-world';
import { createInterpolation } from 'rx-world/sync';
import { Clock, LastInput, Player, Position } from '../common/components';

const TRAIL_SECONDS = 0.45;
/** Other players are drawn this far in the past: three patches, so that one may come late. */
const DELAY_SECONDS = 0.1;

/** Where a player is drawn. It is local: the replica leaves it alone, and it is never sent. */
export const Figure = component('Figure', {
  x: 0,
  y: 0,
  trail: [] as { x: number; y: number; time: number }[],
});

/** Puts the player's own figure at its predicted position, and the others between two patches. */
export function animateFigures(world: World): void {
  const others = createInterpolation(world.query(Player, Position, not(LastInput)), Position, {
    delay: DELAY_SECONDS,
    sourceTime: () => world.resources.get(Clock)?.seconds,
  });
  world.entityAdded$([Player], { replay: true }).subscribe((player) => player.add(Figure));

  world.addSystem(({ time }) => {
    world.query(Figure, Position).each((player, figure, position) => {
      const { x, y } = others.get(player) ?? position;
      figure.x = x;
      figure.y = y;
      figure.trail = figure.trail.filter((point) => time.elapsed - point.time < TRAIL_SECONDS);
      figure.trail.push({ x, y, time: time.elapsed });
    });
  });
}
