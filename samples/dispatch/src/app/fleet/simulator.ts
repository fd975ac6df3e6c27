// Stands in for a telemetry server. It knows nothing of the world, and gives plain records.
import { CITY, distance, type Point, type Report } from './model';

const FIRST_NAMES =
  'Ada Bo Cleo Dev Emil Farah Gus Hana Ivo June Kofi Lena Milo Nia Omar Pia'.split(' ');
const INITIALS = 'ABCDEFGHJKLMNPRSTVW';
/** Much faster than life, so that there is something to watch. */
const BLOCKS_PER_KMH = 1 / 100;

const below = (limit: number) => Math.floor(Math.random() * limit);
const anywhere = (): Point => ({ x: 1 + below(CITY.width - 1), y: 1 + below(CITY.height - 1) });

export class SimulatedVehicle {
  private readonly state: Report;
  private errand = anywhere();
  private isCharging = Math.random() < 0.1;

  constructor(
    readonly id: string,
    lastKnown?: Report,
  ) {
    const driver = `${FIRST_NAMES[below(FIRST_NAMES.length)]} ${INITIALS[below(INITIALS.length)]}.`;
    this.state = {
      id,
      driver,
      ...anywhere(),
      speed: 0,
      battery: 12 + 88 * Math.random(),
      ...lastKnown,
    };
  }

  /** Drives for one report: to the job if it has one, else on errands of its own. */
  advance(job?: Point): Report {
    const { state } = this;
    if (distance(state, this.errand) === 0) this.errand = anywhere();
    this.isCharging = !job && state.battery < (this.isCharging ? 100 : 8);
    const goal = job ?? this.errand;

    if (this.isCharging || distance(state, goal) === 0) {
      state.speed = 0;
      state.battery = Math.min(100, state.battery + 0.15);
    } else {
      state.speed = Math.min(55, Math.max(15, (state.speed || 15 + below(40)) + below(5) - 2));
      state.battery = Math.max(0, state.battery - state.speed / 2500);
      this.drive(goal, state.speed * BLOCKS_PER_KMH);
    }
    return { ...state, battery: Math.round(state.battery) };
  }

  /** Keeps to the streets, by turning only at crossings. */
  private drive(goal: Point, blocks: number): void {
    const { state } = this;
    const isEastWest =
      Number.isInteger(state.y) &&
      (!Number.isInteger(state.x) || Math.abs(goal.x - state.x) > Math.abs(goal.y - state.y));
    const axis = isEastWest ? 'x' : 'y';
    const at = state[axis];
    state[axis] =
      goal[axis] > at
        ? Math.min(at + blocks, Math.floor(at) + 1)
        : Math.max(at - blocks, Math.ceil(at) - 1);
  }
}
