import { SystemGroup, World } from 'rx-world';
import { Subject, switchMap } from 'rxjs';
import { collisions } from './collisions';
import { Field, Helm, Powers, Score, Session } from './components';
import { GameEvents } from './events';
import { fireworks } from './fireworks';
import { motion, STEP } from './motion';
import { scatterRocks } from './rocks';
import { round$ } from './round';
import { piloting } from './ship';
import { sparks } from './sparks';

/** The rules. They know nothing of the page, the renderer or the devices. */
export class Game {
  readonly world = new World({ fixedStep: STEP });
  readonly events = new GameEvents();
  readonly #starts$ = new Subject<void>();

  constructor() {
    const { world, events } = this;
    world.resources.add(Field, Session, Score, Powers, Helm);
    const physics = new SystemGroup(piloting(world), motion(world), collisions(world, events));
    world.addSystem(physics, { name: 'physics', phase: 'fixed' });
    world.addSystem(sparks(world));
    fireworks(world, events);
    this.#starts$.pipe(switchMap(() => round$(world, events))).subscribe();
    scatterRocks(world);
  }

  /** Starts a game, or resumes one that is paused. */
  play(): void {
    const { screen } = this.world.resources.require(Session);
    if (screen === 'paused') this.world.resources.set(Session, { screen: 'playing' });
    else if (screen !== 'playing') this.#starts$.next();
  }

  pause(): void {
    const { resources } = this.world;
    if (resources.require(Session).screen === 'playing')
      resources.set(Session, { screen: 'paused' });
  }

  playOrPause(): void {
    if (this.world.resources.require(Session).screen === 'playing') this.pause();
    else this.play();
  }

  togglePause(): void {
    if (this.world.resources.require(Session).screen === 'paused') this.play();
    else this.pause();
  }
}
