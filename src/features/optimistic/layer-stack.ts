import type { Entity } from '../../core/entity/entity';
import { ListenerList, type Listener } from '../../support/listeners';
import { RevertibleValue, type RollbackScope } from '../../support/revertible';
import type { Operation } from './operation';
import { claimOfOperation, isSameSlot, operationsWithout, type Claim } from './override';

/** Stands for one pending change. */
export type Layer = object;

interface Entry {
  readonly layer: Layer;
  readonly operations: readonly Operation[];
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

  has(layer: Layer): boolean {
    return this.#entries.value.some((entry) => entry.layer === layer);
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

  /** Whether a pending change sets one of the claim's fields. */
  covers(claim: Claim): boolean {
    const setsField = (operation: Operation): boolean =>
      operation.op === 'set' &&
      isSameSlot(operation, claim) &&
      claim.keys!.some((key) => operation.fields.has(key));
    return (
      this.touches(claim.entity) &&
      this.#entries.value.some(({ operations }) => operations.some(setsField))
    );
  }

  forEachOperation(visit: (operation: Operation) => void): void {
    for (const { operations } of this.#entries.value) operations.forEach(visit);
  }

  push(layer: Layer, operations: readonly Operation[]): void {
    this.#replace([...this.#entries.value, { layer, operations }]);
  }

  remove(layer: Layer): void {
    this.#replace(this.#entries.value.filter((entry) => entry.layer !== layer));
  }

  /** Takes what a newer write has decided out of every pending change. */
  override(claim: Claim): void {
    if (this.touches(claim.entity)) this.#replace(without(this.#entries.value, claim));
  }

  /**
   * Removes a change, and has `perform` do its operations. Each overrides the older changes. One that
   * needs what an older change adds, such as a new entity, joins that change.
   */
  confirm(layer: Layer, perform: (operation: Operation) => boolean): void {
    const entries = this.#entries.value;
    const position = entries.findIndex((entry) => entry.layer === layer);
    let older = entries.slice(0, position);
    for (const operation of entries[position].operations) {
      const provider = [...older]
        .reverse()
        .find(({ operations }) => operations.some((other) => provides(other, operation)));
      const wasPerformed = perform(operation);
      older = without(older, claimOfOperation(operation));
      if (!provider || (wasPerformed && operation.op !== 'set')) continue;
      older = older.map((entry) =>
        entry.layer === provider.layer
          ? { ...entry, operations: [...entry.operations, operation] }
          : entry,
      );
    }
    this.#replace([...older, ...entries.slice(position + 1)]);
  }

  #replace(entries: readonly Entry[]): void {
    this.#entries.value = entries;
    this.#touched = undefined;
    this.listeners.notify(undefined);
  }
}

function without(entries: readonly Entry[], claim: Claim): Entry[] {
  return entries.map(({ layer, operations }) => ({
    layer,
    operations: operationsWithout(operations, claim),
  }));
}

/** Whether `operation` works on the entity, the target or the component that `other` adds. */
function provides(other: Operation, operation: Operation): boolean {
  if (other.op === 'spawn') {
    return (
      operation.op !== 'destroy' && [operation.entity, operation.target].includes(other.entity)
    );
  }
  const needsPart = operation.op === 'set' || operation.op === 'move';
  return other.op === 'put' && needsPart && isSameSlot(other, operation);
}
