import {
  deepCopy,
  restoreOnRollback,
  sameValue,
  type Change,
  type Fields,
  type RollbackScope,
} from '../../../internal';

interface Snapshot {
  readonly fields: Fields;
  /** Present if the component is an array, a set, a map or a date. */
  items: Change['items'];
}

/**
 * A deep copy of each component as it was at its last change event. A direct write, announced with
 * `changed`, does not say what it overwrote, so the old values are taken from the copy.
 */
export class ComponentSnapshots {
  readonly #snapshots = new WeakMap<object, Snapshot>();
  readonly #scope: RollbackScope;

  constructor(scope: RollbackScope) {
    this.#scope = scope;
  }

  /** Copies all of a component. */
  take(component: object): void {
    const fields = copyFields(component);
    const items = copyItems(component);
    const snapshot = this.#snapshots.get(component);
    if (!snapshot) {
      this.#snapshots.set(component, { fields, items });
      return;
    }
    // The snapshot stays the same object, because a rollback may still restore parts of it.
    for (const key of Object.keys(snapshot.fields)) delete snapshot.fields[key];
    Object.assign(snapshot.fields, fields);
    snapshot.items = items;
  }

  /** Copies the fields and items that a change has written. */
  update({ value, edits = [], items }: Change): void {
    const component = value as Fields;
    const snapshot = this.#snapshots.get(component);
    if (!snapshot) return;
    if (items) snapshot.items = copyItems(component);
    for (const { key } of edits) {
      if (Object.hasOwn(component, key)) snapshot.fields[key] = deepCopy(component[key]);
      else delete snapshot.fields[key];
    }
    // An accessor keeps its data in other fields, which the edit does not name.
    const usesAccessor = edits.some(
      ({ key }) => key in component && !Object.hasOwn(component, key),
    );
    const editsArrayItems = edits.length > 0 && Array.isArray(component);
    if (usesAccessor || editsArrayItems) this.take(component);
  }

  /**
   * Like `update`, for a change that `findDirectWrites` gave. A direct write outlives a failed
   * transaction and is announced again, so the rollback must bring back the snapshot's old values.
   */
  updateAfterDirectWrite(change: Change): void {
    const snapshot = this.#snapshots.get(change.value)!;
    for (const { key } of change.edits ?? []) restoreOnRollback(this.#scope, snapshot.fields, key);
    if (change.items) restoreOnRollback(this.#scope, snapshot, 'items');
    this.update(change);
  }

  /** Compares a component with its snapshot. Gives a change if fields differ, and one if items do. */
  findDirectWrites(change: Change): Change[] {
    const component = change.value as Fields;
    const snapshot = this.#snapshots.get(component);
    if (!snapshot) return [];
    const { fields, items } = snapshot;
    const keys = new Set([...Object.keys(fields), ...fieldNamesOf(component)]);
    const differs = (key: string): boolean =>
      key in fields !== key in component || !sameValue(fields[key], component[key], true);
    const edits = [...keys]
      .filter(differs)
      .map((key) => ({ key, was: fields[key], wasAbsent: !(key in fields) }));
    const changes: Change[] = [];
    if (edits.length > 0) changes.push({ ...change, edits });
    if (items && !sameValue(items, component, true)) changes.push({ ...change, items });
    return changes;
  }
}

function fieldNamesOf(component: object): string[] {
  return Array.isArray(component) ? [] : Object.keys(component);
}

function copyFields(component: object): Fields {
  const fields = Object.create(null) as Fields;
  for (const key of fieldNamesOf(component)) fields[key] = deepCopy((component as Fields)[key]);
  return fields;
}

function copyItems(component: object): Change['items'] {
  const isCollection = [Array, Set, Map, Date].some((type) => component instanceof type);
  return isCollection ? deepCopy(component as Iterable<unknown>) : undefined;
}
