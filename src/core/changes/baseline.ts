import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import { archetypeOf, findSlot, valueAt } from '../storage/entity-data';
import type { Change } from './change';
import type { Edit } from './edit';
import { OldFields } from './old-fields';
import { oldestCaptureOf } from './open-loops';

/**
 * What one component of one entity was at some moment. It is told of every change since, and keeps
 * the oldest value of each field, so it can say whether anything differs in the end.
 *
 * A failed transaction needs no special care: its opposite writes leave nothing that differs.
 */
export class Baseline extends OldFields {
  kind!: Kind;
  target: Entity | undefined;
  /** The component as of that moment. It is unknown while nothing but an edit without a value came. */
  #value: object | undefined;
  /** Whether the component was added, removed or replaced since, so that `#value` must be compared. */
  #mayBeOther = false;
  /** Whether the last change was a removal. Another kind may have taken the component's slot. */
  #isRemoved = false;
  /** Whether a direct write was announced, for which there is nothing to compare with. */
  #isAnnounced = false;
  /** Whether there was exactly one change, and that is known to have made a difference. */
  #isSureToDiffer = false;

  begin(kind: Kind, target: Entity | undefined): void {
    this.kind = kind;
    this.target = target;
  }

  /** Releases the values, and makes the object ready for the next `begin`. */
  end(): void {
    this.target = undefined;
    this.#value = undefined;
    this.#mayBeOther = false;
    this.#isRemoved = false;
    this.#isAnnounced = false;
    this.#isSureToDiffer = false;
    this.forget();
  }

  noteEdit(edit: Edit): void {
    if (this.#mayBeOther || (edit.isAfterRemoval && this.#value !== undefined)) {
      this.#isSureToDiffer = false;
      if (edit.value !== this.#value) return;
    } else {
      this.#isSureToDiffer = edit.isVerified && this.isEmpty;
      this.#value ??= edit.knownValue;
    }
    this.merge(edit);
  }

  noteChange(change: Change): void {
    const { op, entity, kind, target, value, replaced } = change;
    const previous = op === 'add' ? undefined : (replaced ?? change).value;
    const isDirectWrite = op === 'change' && previous === value;
    this.#isSureToDiffer = false;
    this.#isRemoved = op === 'remove';
    if (!this.#mayBeOther) this.#value = previous;
    this.#mayBeOther ||= !isDirectWrite;
    if (previous === undefined || previous !== this.#value) return;
    if (isDirectWrite) this.#isAnnounced = true;
    else this.keepAllFields(entity, replaced?.kind ?? kind, previous, target);
  }

  /** For a component that goes out of sight: it may be written unannounced, and then come back. */
  keepAllFields(entity: Entity, kind: Kind, value: object, target: Entity | undefined): void {
    this.#isSureToDiffer = false;
    if (!this.#mayBeOther) this.#value = value;
    if (!kind.hasValue || value !== this.#value) return;
    const capture = oldestCaptureOf({ entity, kind, target, value });
    if (capture) return this.merge(capture);
    const { changes } = archetypeOf(entity).store;
    const present = changes.beginEdit(entity, kind, value, target);
    try {
      present.captureAll();
      this.merge(present);
    } catch {
      // A getter threw, and a listener must not. Without the fields, the component counts as changed.
      this.#isAnnounced = true;
    }
    changes.endEdit(present);
  }

  /** Whether the entity's component is another one, or has other fields. */
  differs(entity: Entity): boolean {
    if (this.#isSureToDiffer || this.#isAnnounced) return true;
    if (this.#mayBeOther && this.#presentValue(entity) !== this.#value) return true;
    if (this.#value !== undefined) return this.differsFrom(this.#value);
    return !this.#mayBeOther && this.kind.storage!.differs(entity, this.kind, this);
  }

  /** Whether the component, which is known to be the same object, has other fields. */
  hasOtherFields(component: object): boolean {
    return this.#isSureToDiffer || this.#isAnnounced || this.differsFrom(component);
  }

  #presentValue(entity: Entity): object | undefined {
    const { kind, target } = this;
    if (this.#isRemoved && kind.sharesSlot) return undefined;
    const type = kind.typeFor(target);
    const slot = findSlot(entity, type);
    // A class also finds its subclasses, which have slots of their own.
    const isSameSlot = slot >= 0 && archetypeOf(entity).kinds[slot].slotKey === kind.slotKey;
    return isSameSlot ? valueAt(entity, slot, type) : undefined;
  }
}
