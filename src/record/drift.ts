import type { Change, FieldEdit, Fields } from './change';

/** Folds the changes to one place on one entity, to say at the end whether anything differs. */
export class Drift {
  readonly #start: object | undefined;
  #now: object | undefined;
  /** The earliest known value of each field of the starting object that was written. */
  #edits: readonly FieldEdit[] | undefined;
  /** A direct write was announced, so there is nothing to compare with. */
  #announced = false;

  /** Starts from the state before `first`, which must still be passed to `note`. */
  constructor(first: Change) {
    this.#start = first.op === 'add' ? undefined : (first.replaced ?? first).value;
  }

  get differs(): boolean {
    const now = this.#now as Fields | undefined;
    if (now !== this.#start) return true;
    if (!now) return false;
    return this.#announced || !!this.#edits?.some(({ key, was }) => !Object.is(now[key], was));
  }

  note({ op, value, edits, replaced }: Change): void {
    this.#now = op === 'remove' ? undefined : value;
    if (value !== this.#start) return;
    if (edits) this.#keep(edits);
    // It may be written unheard while it is away, and then come back.
    else if (op === 'remove') this.#keep(snapshot(value));
    else if (op === 'change' && (replaced?.value ?? value) === value) this.#announced = true;
  }

  /** Returns a function that makes it forget every change noted from now on. */
  mark(): () => void {
    const state = [this.#now, this.#edits, this.#announced] as const;
    return () => ([this.#now, this.#edits, this.#announced] = state);
  }

  #keep(edits: readonly FieldEdit[]): void {
    const known = this.#edits;
    this.#edits = known
      ? [...known, ...edits.filter(({ key }) => !known.some((edit) => edit.key === key))]
      : edits;
  }
}

/** The present value of each of a component's own fields. */
export function snapshot(value: object): FieldEdit[] {
  return Object.keys(value).map((key) => ({ key, was: (value as Fields)[key] }));
}
