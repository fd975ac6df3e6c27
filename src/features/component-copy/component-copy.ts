import type { FieldEdit } from '../../core/changes/change';
import { readField } from '../../core/changes/edit';
import { ABSENT } from '../../core/changes/field-columns';
import { OldFields } from '../../core/changes/old-fields';
import type { Items } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';

/** How far a copy looks into a component. `ABSENT` stands for a field that does not exist. */
export interface CopyDepth {
  keysOf(component: object): string[];
  /** What to keep of a field's value. */
  copy(value: unknown): unknown;
  /** Whether a field's value is still what `copy` was given. */
  matches(copy: unknown, value: unknown): boolean;
  /** What to keep of the items of a component that is itself a collection or a date. */
  copyItems?(component: object): Items | undefined;
}

/**
 * All fields of one component at one moment, with the data inside them. A direct write does not say
 * what it overwrote, so it is found by comparing the component with its copy.
 */
export class ComponentCopy extends OldFields {
  readonly #depth: CopyDepth;
  #deletionCount = 0;

  constructor(component: object, depth: CopyDepth) {
    super();
    this.#depth = depth;
    this.copyAll(component);
  }

  /** Copies a component anew. If a getter throws, the copy stays as it was. */
  copyAll(component: object): void {
    const keys = this.#depth.keysOf(component);
    const copies = keys.map((key) => this.#depth.copy((component as Fields)[key]));
    this.copyItems(component);
    this.#replaceFields(keys, copies);
  }

  copyField(component: Fields, key: string): void {
    this.setCopy(key, Object.hasOwn(component, key) ? this.#depth.copy(component[key]) : ABSENT);
  }

  copyItems(component: object): void {
    this.items = this.#depth.copyItems?.(component);
  }

  /** What is kept of a field, or `ABSENT`. */
  copyOf(key: string): unknown {
    const position = this.positionOf(key);
    return position < 0 ? ABSENT : this.valueAt(position);
  }

  /** Sets what is kept of a field, as `copyOf` gave it. */
  setCopy(key: string, copy: unknown): void {
    this.replace(key, copy);
    if (copy !== ABSENT) return;
    // Deleted fields are dropped in bulk, so that each deletion takes constant time on average.
    this.#deletionCount++;
    if (2 * this.#deletionCount <= this.count) return;
    const keys = this.#presentKeys();
    const copies = keys.map((kept) => this.copyOf(kept));
    this.#replaceFields(keys, copies);
  }

  /** The fields that have been written, added or deleted since they were copied. */
  differingKeys(component: object): string[] {
    const keys = new Set([...this.#presentKeys(), ...this.#depth.keysOf(component)]);
    return [...keys].filter(
      (key) => !this.#depth.matches(this.copyOf(key), readField(component as Fields, key)),
    );
  }

  /** The differing fields, each with its copy as the old value. */
  findEdits(component: object): FieldEdit[] {
    return this.differingKeys(component).map((key) => {
      const copy = this.copyOf(key);
      const wasAbsent = copy === ABSENT;
      return { key, was: wasAbsent ? undefined : copy, wasAbsent };
    });
  }

  hasOtherItems(component: object): boolean {
    return this.items !== undefined && !this.#depth.matches(this.items, component);
  }

  #presentKeys(): string[] {
    const keys: string[] = [];
    for (let position = 0; position < this.count; position++) {
      if (this.valueAt(position) !== ABSENT) keys.push(this.keyAt(position));
    }
    return keys;
  }

  #replaceFields(keys: readonly string[], copies: readonly unknown[]): void {
    const { items } = this;
    this.forget();
    this.items = items;
    this.#deletionCount = 0;
    keys.forEach((key, position) => this.add(key, copies[position]));
  }
}
