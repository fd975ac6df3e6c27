import { hasItems, type Items } from '../../support/values/built-ins';
import type { Entity } from '../entity/entity';
import { listenersOf } from '../storage/entity-data';
import type { Change, FieldEdit, Fields } from './change';

/** Folds the changes to one place on one entity, to say at the end whether anything differs. */
export class NetChange {
  readonly #start: object | undefined;
  #now: object | undefined;
  /** The earliest known value of each field of the starting object that was written. */
  #edits: readonly FieldEdit[] | undefined;
  /** The earliest known items of the starting object, if it is a set, a map or a date. */
  #items: Items | undefined;
  /** A direct write was announced, so there is nothing to compare with. */
  #announced = false;

  /** Starts from the state before `first`, which must still be passed to `note`. */
  constructor(first: Change) {
    this.#start = first.op === 'add' ? undefined : (first.replaced ?? first).value;
    this.#now = this.#start;
  }

  get differs(): boolean {
    const now = this.#now as Fields | undefined;
    if (now !== this.#start) return true;
    if (!now) return false;
    if (this.#items && !hasItems(now, this.#items)) return true;
    return this.#announced || (!!this.#edits && differsFrom(now, this.#edits));
  }

  note({ op, entity, value, edits, items, replaced, isStray }: Change): void {
    if (value === this.#start) this.#items ??= items;
    if (!isStray) this.#now = op === 'remove' ? undefined : value;
    if (value !== this.#start) {
      if (replaced && replaced.value === this.#start) this.#keepAllFields(entity, replaced.value);
    } else if (edits) this.#keep(edits);
    else if (op === 'remove') this.#keepAllFields(entity, value);
    else if (op === 'change' && !items && (replaced?.value ?? value) === value)
      this.#announced = true;
  }

  /** Returns a function that makes it forget every change noted from now on. */
  mark(): () => void {
    const state = [this.#now, this.#edits, this.#items, this.#announced] as const;
    return () => ([this.#now, this.#edits, this.#items, this.#announced] = state);
  }

  /** A component may be written unheard while it is away, and then come back. */
  #keepAllFields(entity: Entity, value: object): void {
    // The last tap with an answer is that of the outermost `update`, which knows the oldest fields.
    let pending: readonly FieldEdit[] | undefined;
    for (const tap of listenersOf(entity) ?? []) pending = tap.pendingEdits?.(value) ?? pending;
    if (pending) this.#keep(pending);
    this.#keep(currentFields(value));
  }

  #keep(edits: readonly FieldEdit[]): void {
    const known = this.#edits;
    const knownKeys = new Set(known?.map(({ key }) => key));
    this.#edits = known ? [...known, ...edits.filter(({ key }) => !knownKeys.has(key))] : edits;
  }
}

/** Whether one of the edited fields holds something else than it did. */
export function differsFrom(value: object, edits: readonly FieldEdit[]): boolean {
  for (const { key, was } of edits) if (!Object.is((value as Fields)[key], was)) return true;
  return false;
}

/** The present value of each of a component's own fields. */
export function currentFields(value: object): FieldEdit[] {
  return Object.keys(value).map((key) => ({ key, was: (value as Fields)[key] }));
}
