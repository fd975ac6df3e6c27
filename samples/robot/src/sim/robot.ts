import type { MainModule } from '@mujoco/mujoco';
import { component, defineStates, inState, SystemGroup, World, type State } from 'rx-world';
import { Transform } from 'rx-world/three';
import { BehaviorSubject, type Subscription } from 'rxjs';
import { MathUtils, Vector3 } from 'three';
import { Actuator, Arm, Drive, Target } from './components';
import { giveWay, markArrival, reach, turn } from './controllers';
import { MODEL } from './model';
import { Physics } from './physics';
import { record$, replay$, type Frame } from './tape';

const HOME = new Vector3(0.45, 0, 0.25);
const SPEEDS = [0.25, 0.5, 1, 2, 4];

/** A resource: the state of the buttons. It is not recorded. */
export const Transport = component('Transport', { isPaused: false, speed: 1, hasTape: false });
/** What the tape deck is doing. */
export const Mode = defineStates('Mode', ['live', 'recording', 'replay']);

/** The simulation and all that a user can do to it. It needs no browser. */
export class Robot {
  readonly world = new World({ fixedStep: 0.01, maxFixedSteps: 40 });
  readonly target = this.world.spawn(Target, Transform);
  readonly deck = this.world.spawn(Mode.live);
  /** The world to show, live or replayed: on subscribe and on each switch. */
  readonly shown$ = new BehaviorSubject(this.world);
  readonly #physics: Physics;
  #tape: Frame[] = [];

  constructor(mujoco: MainModule) {
    const { world } = this;
    const physics = (this.#physics = new Physics(mujoco, world, MODEL));
    world.resources.add(Drive, Transport);
    const step = {
      update: () => physics.step(world.time.delta),
      removedFromWorld: () => physics.dispose(),
    };
    const isFollowing = inState(Arm.reaching, Arm.onTarget);
    const simulation = new SystemGroup()
      .add(step, { name: 'physics' })
      .add((_world, seconds) => reach(world, physics, seconds), {
        name: 'reach',
        before: 'physics',
        runIf: isFollowing,
      })
      .add(giveWay, { name: 'giveWay', after: 'physics' });
    // A pause stops the simulation but not the world's time, so that keys still move the target.
    world.addSystem(simulation, {
      name: 'simulation',
      phase: 'fixed',
      runIf: () => !this.isReplaying && !this.#transport.isPaused,
    });
    world.addSystem(markArrival, {
      name: 'markArrival',
      phase: 'fixed',
      after: 'simulation',
      runIf: isFollowing,
    });
    world.addSystem((_world, seconds) => this.shown$.value.update(seconds), {
      name: 'playback',
      runIf: () => this.isReplaying && !this.#transport.isPaused,
    });
    world.query(Mode.recording).effect(() => this.#record());
    world.query(Mode.replay).effect(() => this.#replay());
    this.reset();
  }

  get isReplaying(): boolean {
    return this.deck.has(Mode.replay);
  }

  /** Puts the target as near to a point as the workspace allows, and has the arm follow it. */
  moveTarget(point: Vector3): void {
    if (this.isReplaying) return;
    const { x, y } = point.clone().setZ(0).clampLength(0.2, 0.62);
    this.target.set(Transform, { x, y, z: MathUtils.clamp(point.z, 0.035, 0.6) });
    this.world.resources.add(Arm.reaching);
  }

  selectJoint(joint: number): void {
    this.world.resources.set(Drive, { joint });
  }

  /** Turns the selected joint. The arm ignores the target until that is next moved. */
  jog(radians: number): void {
    if (this.isReplaying) return;
    const { resources } = this.world;
    resources.add(Arm.byHand);
    turn(this.world.query(Actuator).entities[resources.require(Drive).joint], radians);
  }

  reset(): void {
    if (this.isReplaying) this.deck.add(Mode.live);
    this.world.batch(() => {
      this.#physics.reset();
      this.moveTarget(HOME);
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

  /** Enters a mode, or goes back from it to live. The mode before ends first. */
  toggleMode(mode: State): void {
    if (mode === Mode.replay && !this.#transport.hasTape) return;
    this.deck.add(this.deck.has(mode) ? Mode.live : mode);
  }

  get #transport() {
    return this.world.resources.require(Transport);
  }

  #record(): Subscription {
    this.#tape = [];
    this.world.resources.set(Transport, { hasTape: true });
    return record$(this.world, this.#physics).subscribe({
      next: (frame) => this.#tape.push(frame),
      complete: () => this.deck.add(Mode.live),
    });
  }

  /** Shows the tape in a world without physics. The live arm waits, and goes on from where it was. */
  #replay(): () => void {
    const replayed = new World();
    replay$(replayed, this.#tape).subscribe({ complete: () => this.deck.add(Mode.live) });
    replayed.update();
    this.shown$.next(replayed);
    this.world.resources.set(Transport, { isPaused: false });
    return () => {
      this.shown$.next(this.world);
      replayed.dispose();
    };
  }
}
