import { component, type Entity } from 'rx-world';
import { distinctUntilChanged, map, type Observable } from 'rxjs';

/** Velocity in metres a second, the angle it faces, and the seconds since it last stood. */
export const Player = component('Player', { vx: 0, vy: 0, vz: 0, heading: 0, airTime: 0 });

/** What the player is asked to do in this step. `x` and `z` are in world space. */
export const Intent = component('Intent', { x: 0, z: 0, run: false, jump: false });

export const WALK_SPEED = 3.2;
export const RUN_SPEED = 6.5;
/** For this long after leaving an edge, it still counts as standing, and may jump. */
export const GRACE_TIME = 0.12;

export type Gait = 'idle' | 'walk' | 'run' | 'jump' | 'fall';

/** The animation state on subscribe, then each new one. Completes when the player leaves. */
export function gait$(player: Entity): Observable<Gait> {
  return player.component$(Player).pipe(
    map((motion): Gait => {
      if (!motion) return 'idle';
      if (motion.airTime >= GRACE_TIME) return motion.vy > 0 ? 'jump' : 'fall';
      const speed = Math.hypot(motion.vx, motion.vz);
      if (speed < 0.3) return 'idle';
      return speed > WALK_SPEED + 0.5 ? 'run' : 'walk';
    }),
    distinctUntilChanged(),
  );
}
