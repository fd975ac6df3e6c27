import { isObject } from '../../support/errors/fail';
import { hasItems, itemsOf, refill } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import { valueFor } from '../storage/entity-data';
import type { Change, FieldEdit } from './change';
import { ABSENT } from './field-columns';
import { OldFields } from './old-fields';

const { hasOwnProperty } = Object.prototype;

/**
 * A write to the fields of one component, with what they held before. One object serves write after
 * write, so a listener must not keep it: the listener copies what it needs, or calls `toChange`.
 */
export class Edit extends OldFields {
  entity!: Entity;
  kind!: Kind;
  /** For the data of a link: where the link points. */
  target: Entity | undefined;
  /** The component, unless its kind makes such objects on demand and nobody has asked for this one. */
  knownValue: Fields | undefined;
  /** Whether each old value is known to differ from the new one. A setter may have refused a value. */
  isVerified = false;
  /** Whether the component had gone from the world by the time that the write was found. */
  isAfterRemoval = false;
  /** See `Change.directWrites`. */
  directWrites: Fields | undefined;
  /** After `captureAll`: how many of the fields are the component's own. Accessors follow those. */
  #ownCount = 0;
  #change: Change | undefined;

  get value(): Fields {
    this.knownValue ??= valueFor(this.entity, this.kind.typeFor(this.target)) as Fields;
    return this.knownValue;
  }

  begin(entity: Entity, kind: Kind, value: object | undefined, target: Entity | undefined): void {
    this.entity = entity;
    this.kind = kind;
    this.knownValue = value as Fields | undefined;
    this.target = target;
  }

  /** Releases the entity and the values, and makes the object ready for the next `begin`. */
  end(): void {
    this.entity = undefined!;
    this.knownValue = undefined;
    this.target = undefined;
    this.isVerified = false;
    this.isAfterRemoval = false;
    this.directWrites = undefined;
    this.#change = undefined;
    this.forget();
  }

  /**
   * Remembers all that a callback could write: the own fields, the items, and the numbers, text and
   * booleans behind setters. A getter that gives an object may make a new one each time.
   */
  captureAll(): void {
    const { kind, value } = this;
    for (const key in value) if (hasOwnProperty.call(value, key)) this.add(key, value[key]);
    if (kind.mayBeBuiltIn) {
      if (Array.isArray(value)) this.add('length', value.length);
      this.items = itemsOf(value);
    }
    this.#ownCount = this.count;
    const accessors = kind.accessorsOf(value);
    for (let i = 0; i < accessors.length; i++) {
      const key = accessors[i];
      if (!isObject(value[key]) && !hasOwnProperty.call(value, key)) this.add(key, value[key]);
    }
  }

  /** After `captureAll`: keeps only the fields that have been written, added or deleted since. */
  keepChangedFields(): void {
    const { columns, count, value } = this;
    let position = 0;
    let changedCount = 0;
    // A component nearly always has the fields that it had, and `for…in` is the fastest way to read them.
    for (const key in value) {
      if (!hasOwnProperty.call(value, key)) continue;
      if (position === count || columns.keyAt(position) !== key) return this.#compareByName();
      if (!columns.holds(position, value[key])) changedCount++;
      position++;
    }
    if (position < count || this.items !== undefined) return this.#compareByName();
    if (changedCount === 0) this.truncate(0);
    else if (changedCount < count) this.#dropUnchanged(count);
    this.isVerified = true;
  }

  /** Puts the old values back into the component. */
  restore(): void {
    const { value } = this;
    for (let position = 0; position < this.count; position++) {
      restoreField(value, this.keyAt(position), this.valueAt(position));
    }
    if (this.items) refill(value, this.items);
  }

  /** The write as an object that can be kept. All listeners of one write get the same object. */
  toChange(): Change {
    if (this.#change) return this.#change;
    const edits = new Array<FieldEdit>(this.count);
    for (let position = 0; position < this.count; position++) {
      const was = this.valueAt(position);
      const wasAbsent = was === ABSENT;
      edits[position] = { key: this.keyAt(position), was: wasAbsent ? undefined : was, wasAbsent };
    }
    this.#change = {
      op: 'change',
      entity: this.entity,
      kind: this.kind,
      value: this.value,
      target: this.target,
      edits: edits.length > 0 ? edits : undefined,
      directWrites: this.directWrites,
      items: this.items,
      isAfterRemoval: this.isAfterRemoval,
    };
    return this.#change;
  }

  #compareByName(): void {
    const { value } = this;
    const capturedCount = this.count;
    const addedKeys = Object.keys(value).filter((key) => this.positionOf(key) < 0);
    const ownFieldDiffers = addedKeys.length > 0 || this.#differsBefore(this.#ownCount);
    // Where own fields differ, an accessor that differs too is only another view of them.
    const accessors = ownFieldDiffers ? this.kind.accessorsOf(value) : [];
    this.#dropUnchanged(capturedCount, accessors);
    for (const key of addedKeys) this.add(key, ABSENT);
    if (this.items && hasItems(value, this.items)) this.items = undefined;
  }

  #differsBefore(end: number): boolean {
    for (let position = 0; position < end; position++) {
      if (!this.columns.holds(position, this.value[this.keyAt(position)])) return true;
    }
    return false;
  }

  #dropUnchanged(count: number, ignoredKeys?: readonly string[]): void {
    const { columns, value } = this;
    let keptCount = 0;
    for (let position = 0; position < count; position++) {
      const key = columns.keyAt(position);
      if (columns.holds(position, value[key])) continue;
      if (position >= this.#ownCount && ignoredKeys?.includes(key)) continue;
      columns.copy(keptCount, columns, position, 1);
      keptCount++;
    }
    this.truncate(keptCount);
  }
}

/** A field's value, or `ABSENT`. */
export function readField(component: Fields, key: string): unknown {
  const value = component[key];
  return value === undefined && !(key in component) ? ABSENT : value;
}

/** Writes a value that `readField` gave. */
export function restoreField(component: Fields, key: string, value: unknown): void {
  if (value === ABSENT) delete component[key];
  else component[key] = value;
}

/** Writes the fields and items that a change overwrote into its component, or into a copy of that. */
export function restoreOld(component: Fields, { edits = [], items }: Change): void {
  for (const { key, was, wasAbsent } of edits)
    restoreField(component, key, wasAbsent ? ABSENT : was);
  if (items) refill(component, items);
}
