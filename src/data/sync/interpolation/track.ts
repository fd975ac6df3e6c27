import { isPlain } from '../../../internal';

/** Gives the fields that are not to be blended in a straight line. */
export type Blend<State> = (from: State, to: State, fraction: number) => Partial<State> | undefined;

interface Sample<State> {
  readonly time: number;
  readonly state: State;
}

/** The recent states of one entity's component, oldest first. There is always one at least. */
export class Track<State extends object> {
  readonly #samples: Sample<State>[];

  constructor(time: number, state: State) {
    this.#samples = [{ time, state }];
  }

  /** Adds the newest state. The state before it is known to have lasted until `restedUntil`. */
  add(time: number, state: State, restedUntil: number): void {
    const samples = this.#samples;
    const last = samples[samples.length - 1];
    if (state === last.state) return;
    if (time <= last.time) samples.pop();
    else if (restedUntil > last.time) samples.push({ time: restedUntil, state: last.state });
    samples.push({ time, state });
  }

  /** Forgets the states that no moment from `time` on needs. */
  dropBefore(time: number): void {
    const samples = this.#samples;
    while (samples.length > 1 && samples[1].time <= time) samples.shift();
  }

  /** The state at `time`, which must not be earlier than in the last call. */
  stateAt(time: number, blend: Blend<State> | undefined): State {
    this.dropBefore(time);
    const [from, to] = this.#samples;
    if (!to || time <= from.time || from.state === to.state) return from.state;
    const fraction = (time - from.time) / (to.time - from.time);
    const fields = blendNumbers(from.state, to.state, fraction);
    return withClassOf(from.state, Object.assign(fields, blend?.(from.state, to.state, fraction)));
  }
}

function blendNumbers(from: object, to: object, fraction: number): object {
  const fields: Record<string, unknown> = { ...from };
  for (const key of Object.keys(fields)) {
    const [start, end] = [fields[key], (to as typeof fields)[key]];
    if (isFiniteNumber(start) && isFiniteNumber(end))
      fields[key] = start + (end - start) * fraction;
  }
  return fields;
}

/** The fields are defined and not assigned, so that no setter of the class runs. */
function withClassOf<State extends object>(model: State, fields: object): State {
  if (isPlain(model)) return fields as State;
  const prototype = Object.getPrototypeOf(model) as object;
  return Object.create(prototype, Object.getOwnPropertyDescriptors(fields)) as State;
}

function isFiniteNumber(value: unknown): value is number {
  return Number.isFinite(value);
}
