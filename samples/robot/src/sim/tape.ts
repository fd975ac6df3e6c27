import { World } from 'rx-world';
import { createReplica, patches$ } from 'rx-world/sync';
import { map, takeWhile, type Observable } from 'rxjs';
import { registry } from './components';
import type { Physics } from './physics';

const MAX_SECONDS = 120;

/** A patch, and the seconds into the run at which it came. It is plain data. */
export interface Frame {
  readonly at: number;
  readonly patch: unknown;
}

/** The whole state on subscribe, then each change. Completes after two simulated minutes. */
export function record$(world: World, physics: Physics): Observable<Frame> {
  const start = physics.elapsed;
  return patches$(world, registry).pipe(
    map((patch) => ({ at: physics.elapsed - start, patch })),
    takeWhile(({ at }) => at <= MAX_SECONDS),
  );
}

/** Plays a tape into a world of its own, which has no physics. */
export class Playback {
  readonly world = new World();
  readonly #replica = createReplica(this.world, registry);
  #next = 0;

  constructor(private readonly tape: readonly Frame[]) {
    this.world.addSystem(() => this.#catchUp()).update();
  }

  get isOver(): boolean {
    return this.#next === this.tape.length;
  }

  #catchUp(): void {
    while (!this.isOver && this.tape[this.#next].at <= this.world.time.elapsed + 1e-9)
      this.#replica.apply(this.tape[this.#next++].patch);
  }
}
