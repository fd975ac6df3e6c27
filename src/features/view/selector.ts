import { ComponentWatch } from '../../core/changes/component-watch';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, isEntity } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { isObject, isPlain } from '../../support/errors/fail';
import { warnIfPromise } from '../../support/errors/promises';
import type { Fields } from '../../support/values/fields';
import { DependencyTracker, type Dependent } from '../derive/dependencies';
import { createRead, type Read } from '../derive/read';
import { snapshot } from '../snapshot/snapshot';

/** The value of a row that has not been selected, or whose `select` threw. */
export const UNSELECTED = Symbol('unselected');

export type Select = (read: Read, entity: Entity, ...values: unknown[]) => unknown;

/** The part of a view's row that `select` fills. */
export interface Selection extends Dependent {
  readonly entity: Entity;
  /** What `select` last gave. */
  value: unknown;
}

interface Callbacks {
  /** Called in the middle of a write, when something that a row read may differ. */
  onInvalidate(): void;
  /** Called from `findChanges` or `select` with each row that has to be selected again. */
  onChange(selection: Selection): void;
}

/** Runs a view's `select`, and follows what it reads for each row. */
export class Selector {
  readonly #select: Select;
  readonly #tracker: DependencyTracker<Selection>;
  readonly #read: Read;

  constructor(store: Store, select: Select, callbacks: Callbacks) {
    this.#select = select;
    this.#tracker = new DependencyTracker(callbacks);
    this.#read = createRead(store, this.#tracker, () => this.#tracker.isRunning);
  }

  findChanges(): void {
    this.#tracker.updateAll();
  }

  /**
   * Sets the selection's value, and says whether anything in it may differ. A value that is shallowly
   * equal to the last leaves that in place.
   */
  select(selection: Selection, values: readonly unknown[]): boolean {
    const { entity, value: last } = selection;
    selection.value = UNSELECTED;
    const next = this.#tracker.run(selection, () => {
      const selected = this.#select(this.#read, entity, ...values);
      return this.#withSnapshots(warnIfPromise(selected, 'The select function of a view'), entity);
    });
    const isEqual = isShallowlyEqual(last, next);
    selection.value = isEqual ? last : next;
    return !isEqual || mayChangeInPlace(next);
  }

  release(selection: Selection): void {
    this.#tracker.release(selection);
  }

  /** A live component never changes identity, so it is replaced by its snapshot, as the row or as a field of it. */
  #withSnapshots(selected: unknown, entity: Entity): unknown {
    if (!isObject(selected)) return selected;
    const whole = this.#snapshotIfLive(selected, entity);
    if (whole !== selected || !isRecordOrArray(selected)) return whole;
    let row = selected as Fields;
    for (const key in selected) {
      const field = (selected as Fields)[key];
      const replacement = isObject(field) ? this.#snapshotIfLive(field, entity) : field;
      if (Object.is(replacement, field)) continue;
      if (row === selected)
        row = (Array.isArray(selected) ? [...selected] : { ...selected }) as Fields;
      row[key] = replacement;
    }
    return row;
  }

  /** Looks among the components that the row has read, and among those of its own entity. */
  #snapshotIfLive(value: object, entity: Entity): unknown {
    if (isEntity(value)) return value;
    for (const { watch } of this.#tracker.used) {
      if (watch.value === value && watch instanceof ComponentWatch)
        return snapshot(watch.entity, watch.type);
    }
    const { kinds } = archetypeOf(entity);
    for (let slot = 0; slot < kinds.length; slot++) {
      const kind = kinds[slot];
      const part =
        kind.hasValue && kind.partsIn(entity, slot).find((other) => other.value === value);
      if (part) return snapshot(entity, kind.typeFor(part.target));
    }
    return value;
  }
}

/** Whether a row is, or holds, an object that could have been written since the row was last selected. */
function mayChangeInPlace(row: unknown): boolean {
  return isWritable(row) && (!isPlain(row) || Object.values(row).some(isWritable));
}

function isWritable(value: unknown): value is object {
  return isObject(value) && !Object.isFrozen(value) && !isEntity(value);
}

function isRecordOrArray(value: object): boolean {
  return Array.isArray(value) || isPlain(value);
}

function isShallowlyEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || !isRecordOrArray(a) || !isRecordOrArray(b)) return false;
  const keys = Object.keys(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && Object.is((a as Fields)[key], (b as Fields)[key]))
  );
}
