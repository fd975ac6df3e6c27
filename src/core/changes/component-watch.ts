import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { valueFor } from '../storage/entity-data';
import { Baseline } from './baseline';
import { concerns, type Change } from './change';
import type { Edit } from './edit';

/** Follows one value of an entity. */
export interface EntityWatch<T> {
  /** The only type whose changes matter, if there is one. */
  readonly type?: ComponentType;
  /** The value as of the last `update`. */
  value: T;
  /** Hears a change of the entity, and says whether the value may now differ. */
  noteChange(change: Change): boolean;
  /** The same for a write to fields. Without it, no such write matters. */
  noteEdit?(edit: Edit): boolean;
  /** Brings `value` up to date, and says whether it differs. */
  update(): boolean;
}

/** Watches an entity's value for a type. The value differs if it is another object, or a field differs. */
export class ComponentWatch implements EntityWatch<object | undefined> {
  value: object | undefined;
  /** Made at the first change, because most watched components never have one. */
  #baseline: Baseline | undefined;
  #isTouched = false;
  /** Whether more than fields has changed, so that the type must be looked up again. */
  #mayBeOther = false;

  constructor(
    readonly entity: Entity,
    readonly type: ComponentType,
  ) {
    this.value = valueFor(entity, type);
  }

  noteEdit(edit: Edit): boolean {
    if (edit.value !== this.value) return this.#mayBeOther;
    this.#touch(edit).noteEdit(edit);
    return true;
  }

  noteChange(change: Change): boolean {
    if (change.target && (change.moved || !concerns(change, this.type))) return false;
    this.#mayBeOther = true;
    const { value } = this;
    if (value && (change.value === value || change.replaced?.value === value)) {
      this.#touch(change).noteChange(change);
    }
    return true;
  }

  update(): boolean {
    const last = this.value;
    if (this.#mayBeOther) this.value = valueFor(this.entity, this.type);
    this.#mayBeOther = false;
    if (!this.#isTouched) return this.value !== last;
    const baseline = this.#baseline!;
    const differs = this.value !== last || baseline.hasOtherFields(last!);
    baseline.end();
    this.#isTouched = false;
    return differs;
  }

  #touch({ kind, target }: Edit | Change): Baseline {
    this.#baseline ??= new Baseline();
    if (!this.#isTouched) this.#baseline.begin(kind, target);
    this.#isTouched = true;
    return this.#baseline;
  }
}
