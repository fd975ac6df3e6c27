import type { MainModule } from '@mujoco/mujoco';
import { component, SystemGroup, World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { distinctUntilChanged, map, type Observable, type Subscription } from 'rxjs';
import { MathUtils, Vector3 } from 'three';
import { Actuator, Drive, Reached, Target } from './components';
import { giveWay, markArrival, reach, turn } from './controllers';
import { MODEL } from './model';
import { Physics } from './physics';
import { Playback, record$, type Frame } from './tape';

const HOME = new Vector3(0.45, 0, 0.25);
const SPEEDS = [0.25, 0.5, 1, 2, 4];

/** A resource: the state of the buttons. It is not recorded. */
export const Transport = component('Transport', {
  mode: 'live' as 'live' | 'recording' | 'replay',
  isPaused: false,
  speed: 1,
  hasTape: false,
});

/** The simulation and all that a user can do to it. It needs no browser. */
export class Robot {
  readonly world = new World({ fixedStep: 0.01, maxFixedSteps: 40 });
  readonly target = this.world.spawn(Target, Transform);
  /** The world to show, live or replayed: on subscribe and on each switch. Completes with `world`. */
  readonly shown$: Observable<World>;
  readonly #physics: Physics;
  #tape: Frame[] = [];
  #recording?: Subscription;
  #playback?: Playback;

  constructor(mujoco: MainModule) {
    const { world } = this;
    const physics = (this.#physics = new Physics(mujoco, world, MODEL));
    world.resources.add(Drive, Transport);
    this.shown$ = world.resources.component$(Transport).pipe(
      map(() => this.shown),
      distinctUntilChanged(),
    );
    const step = {
      update: () => physics.step(world.time.delta),
      removedFromWorld: () => physics.dispose(),
    };
    const simulation = new SystemGroup()
      .add(step, { name: 'physics' })
      .add((_world, seconds) => reach(world, physics, seconds), {
        name: 'reach',
        before: 'physics',
        runIf: () => world.resources.require(Drive).isReaching,
      })
      .add(giveWay, { name: 'giveWay', after: 'physics' });
    // A pause stops the simulation but not the world's time, so that keys still move the target.
    world.addSystem(simulation, {
      name: 'simulation',
      phase: 'fixed',
      runIf: () => !this.#playback && !this.#transport.isPaused,
    });
    world.addSystem(markArrival, { name: 'markArrival', phase: 'fixed', after: 'simulation' });
    world.addSystem(
      (_world, seconds) =>
        this.#playback?.isOver ? this.#goLive() : this.#playback?.world.update(seconds),
      { name: 'playback', runIf: () => !this.#transport.isPaused },
    );
    this.reset();
  }

  get shown(): World {
    return this.#playback?.world ?? this.world;
  }

  /** Puts the target as near to a point as the workspace allows, and has the arm follow it. */
  moveTarget(point: Vector3): void {
    if (this.#playback) return;
    const { x, y } = point.clone().setZ(0).clampLength(0.2, 0.62);
    this.target.set(Transform, { x, y, z: MathUtils.clamp(point.z, 0.035, 0.6) });
    this.world.resources.set(Drive, { isReaching: true });
  }

  selectJoint(joint: number): void {
    this.world.resources.set(Drive, { joint });
  }

  /** Turns the selected joint. The arm ignores the target until that is next moved. */
  jog(radians: number): void {
    if (this.#playback) return;
    const { resources } = this.world;
    resources.set(Drive, { isReaching: false });
    turn(this.world.query(Actuator).entities[resources.require(Drive).joint], radians);
  }

  reset(): void {
    if (this.#playback) this.#goLive();
    this.world.batch(() => {
      this.#physics.reset();
      this.moveTarget(HOME);
      this.target.remove(Reached);
    });
  }

  togglePause(): void {
    this.world.resources.set(Transport, { isPaused: !this.#transport.isPaused });
  }

  changeSpeed(notches: 1 | -1): void {
    const { speed } = this.#transport;
    this.world.resources.set(Transport, {
      speed: SPEEDS[SPEEDS.indexOf(speed) + notches] ?? speed,
    });
  }

  toggleRecording(): void {
    const { mode } = this.#transport;
    this.#goLive();
    if (mode === 'recording') return;
    this.#tape = [];
    this.#recording = record$(this.world, this.#physics).subscribe({
      next: (frame) => this.#tape.push(frame),
      complete: () => this.world.isDisposed || this.#goLive(),
    });
    this.world.resources.set(Transport, { mode: 'recording', hasTape: true });
  }

  /** Plays the last recording. The live arm waits, and goes on from where it was. */
  toggleReplay(): void {
    const { mode, hasTape } = this.#transport;
    this.#goLive();
    if (mode === 'replay' || !hasTape) return;
    this.#playback = new Playback(this.#tape);
    this.world.resources.set(Transport, { mode: 'replay', isPaused: false });
  }

  get #transport() {
    return this.world.resources.require(Transport);
  }

  #goLive(): void {
    const playback = this.#playback;
    this.#playback = undefined;
    this.#recording?.unsubscribe();
    this.world.resources.set(Transport, { mode: 'live' });
    playback?.world.dispose();
  }
}
