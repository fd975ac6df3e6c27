import {
  ComponentCopy,
  RESTORABLE_COPIES,
  restoreOnRollback,
  type Change,
  type Fields,
  type RollbackScope,
} from '../../../internal';

/**
 * Turns a direct write, announced with `changed`, into changes that can be reverted. The old values
 * come from a snapshot of each component as it was at its last change event.
 */
export class DirectWriteFinder {
  readonly #copies = new WeakMap<object, ComponentCopy>();
  readonly #scope: RollbackScope;

  constructor(scope: RollbackScope) {
    this.#scope = scope;
  }

  /** Copies all of a component. */
  takeSnapshot(component: object): void {
    const snapshot = this.#copies.get(component);
    // The snapshot stays the same object, because a rollback may still restore parts of it.
    if (snapshot) snapshot.copyAll(component);
    else this.#copies.set(component, new ComponentCopy(component, RESTORABLE_COPIES));
  }

  /** Copies the fields and items that a change has written. */
  updateSnapshot({ value, edits = [], items }: Change): void {
    const component = value as Fields;
    const snapshot = this.#copies.get(component);
    if (!snapshot) return;
    if (items) snapshot.copyItems(component);
    // An accessor keeps its data in other fields, which the edit does not name.
    const usesAccessor = edits.some(
      ({ key }) => key in component && !Object.hasOwn(component, key),
    );
    const editsArrayItems = edits.length > 0 && Array.isArray(component);
    if (usesAccessor || editsArrayItems) snapshot.copyAll(component);
    else for (const { key } of edits) snapshot.copyField(component, key);
  }

  /**
   * Like `updateSnapshot`, for a change that `find` gave. A direct write outlives a failed
   * transaction and is announced again, so the rollback must bring back the snapshot's old values.
   */
  updateAfterDirectWrite(change: Change): void {
    const snapshot = this.#copies.get(change.value)!;
    for (const { key } of change.edits ?? []) {
      const copy = snapshot.copyOf(key);
      this.#scope.onRollback(() => snapshot.setCopy(key, copy));
    }
    if (change.items) restoreOnRollback(this.#scope, snapshot, 'items');
    this.updateSnapshot(change);
  }

  /** Compares a component with its snapshot. Gives a change if fields differ, and one if items do. */
  find(change: Change): Change[] {
    const snapshot = this.#copies.get(change.value);
    if (!snapshot) return [];
    const edits = snapshot.findEdits(change.value);
    const changes: Change[] = [];
    if (edits.length > 0) changes.push({ ...change, edits });
    if (snapshot.hasOtherItems(change.value)) changes.push({ ...change, items: snapshot.items });
    return changes;
  }
}
