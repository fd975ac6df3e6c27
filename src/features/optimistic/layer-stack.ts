import type { Entity } from '../../core/entity/entity';
import { ListenerList, type Listener } from '../../support/listeners';
import { RevertibleValue, type RollbackScope } from '../../support/revertible';
import type { Operation, Slot } from './operation';
import { isSameSlot, overriddenBy, type Claim } from './override';
import { retargeted } from './retarget';

/** Stands for one pending change. */
export type Layer = object;

interface Entry {
  readonly layer: Layer;
  readonly operations: readonly Operation[];
  /** Whether the change is confirmed, and waits for an older one before it can join the base. */
  readonly isConfirmed?: boolean;
}

/** The pending changes, oldest first, each as the operations that it still stands for. */
export class LayerStack {
  /** Called when the stack has changed. */
  readonly listeners = new ListenerList<Listener<void>>();
  readonly #entries: RevertibleValue<readonly Entry[]>;
  /** The entities that some operation is about, for the entries that they were worked out from. */
  #touched: { readonly entries: readonly Entry[]; readonly entities: Set<Entity> } | undefined;

  constructor(scope: RollbackScope) {
    this.#entries = new RevertibleValue<readonly Entry[]>(scope, []);
  }

  get isEmpty(): boolean {
    return this.#entries.value.length === 0;
  }

  /** Whether a change still waits for its verdict. */
  has(layer: Layer): boolean {
    return this.#entries.value.some((entry) => entry.layer === layer && !entry.isConfirmed);
  }

  touches(entity: Entity): boolean {
    const entries = this.#entries.value;
    if (this.#touched?.entries !== entries) {
      const entities = entries.flatMap(({ operations }) =>
        operations.map((operation) => operation.entity),
      );
      this.#touched = { entries, entities: new Set(entities) };
    }
    return this.#touched.entities.has(entity);
  }

  /** Whether a pending change gives one of the claim's fields its value. */
  covers(claim: Claim): boolean {
    const setsField = (operation: Operation): boolean =>
      isSameSlot(operation, claim) &&
      (operation.op !== 'set' || claim.keys.some((key) => operation.fields.has(key)));
    return (
      this.touches(claim.entity) &&
      this.#entries.value.some(({ operations }) => operations.some(setsField))
    );
  }

  /** The fields of a component or a link that pending changes set, each with its newest value. */
  fieldsOf(slot: Slot, skipped?: WeakSet<Layer>): Map<string, unknown> {
    const fields = new Map<string, unknown>();
    if (!this.touches(slot.entity)) return fields;
    this.forEachChange((operations, layer) => {
      if (skipped?.has(layer)) return;
      for (const operation of operations.filter((other) => isSameSlot(other, slot))) {
        if (operation.op === 'put' || operation.op === 'remove') fields.clear();
        if (operation.op === 'set')
          operation.fields.forEach((value, key) => fields.set(key, value));
      }
    });
    return fields;
  }

  forEachChange(visit: (operations: readonly Operation[], layer: Layer) => void): void {
    for (const { operations, layer } of this.#entries.value) visit(operations, layer);
  }

  /** The operations that a change still stands for. */
  operationsOf(layer: Layer): readonly Operation[] {
    return this.#entries.value.find((entry) => entry.layer === layer)?.operations ?? [];
  }

  push(layer: Layer, operations: readonly Operation[]): void {
    this.#replace([...this.#entries.value, { layer, operations }]);
  }

  remove(layer: Layer): void {
    this.#replace(this.#entries.value.filter((entry) => entry.layer !== layer));
  }

  /** Makes every pending change give way to an operation that has been done for good. */
  override(newer: Operation): void {
    if (!this.touches(newer.entity) && !(newer.target && this.touches(newer.target))) return;
    this.#replace(overridden(this.#entries.value, [newer]));
  }

  retarget(twin: Entity, original: Entity): void {
    const retargetEntry = (entry: Entry): Entry => ({
      ...entry,
      operations: entry.operations.flatMap((operation) => retargeted(operation, twin, original)),
    });
    this.#replace(this.#entries.value.map(retargetEntry));
  }

  markConfirmed(layer: Layer): void {
    const confirm = (entry: Entry): Entry =>
      entry.layer === layer ? { ...entry, isConfirmed: true } : entry;
    this.#replace(this.#entries.value.map(confirm));
  }

  /**
   * Has `perform` do the confirmed changes on the base, where they override the older changes. One
   * that needs an older change, to free a key for instance, stays until that has its verdict.
   */
  settle(perform: (operations: readonly Operation[]) => boolean): void {
    let kept: Entry[] = [];
    for (const entry of this.#entries.value) {
      const { operations, isConfirmed } = entry;
      if (!isConfirmed || kept.some((older) => unlinksFromRemoved(older, entry))) kept.push(entry);
      else if (perform(operations)) kept = overridden(kept, operations);
      else if (kept.length > 0) kept.push(entry);
    }
    this.#replace(kept);
  }

  #replace(entries: readonly Entry[]): void {
    this.#entries.value = entries;
    this.#touched = undefined;
    this.listeners.notify(undefined);
  }
}

function overridden(entries: readonly Entry[], newer: readonly Operation[]): Entry[] {
  return entries.map((entry) => ({
    ...entry,
    operations: newer.reduce(overriddenBy, entry.operations),
  }));
}

/** Whether `older` takes a link off an entity that `newer` removes. The removal would cascade along that link. */
function unlinksFromRemoved(older: Entry, newer: Entry): boolean {
  return newer.operations.some(
    ({ op, entity }) =>
      op === 'destroy' &&
      older.operations.some((other) => other.op === 'remove' && other.target === entity),
  );
}
