// A listener hears the writes that revert a failed transaction like any others, so a listener that
// only marks things to look at again needs nothing more. A listener that keeps a log, such as an
// undo history, keeps it in these containers, which a failed transaction puts back by itself.

/** Ties containers to the transactions of one world. */
export interface RollbackScope {
  /** Calls `revert` if the running transaction fails. Does nothing outside a transaction. */
  onRollback(revert: () => void): void;
}

/** One value that a failed transaction puts back. */
export class RevertibleValue<T> {
  readonly #scope: RollbackScope;
  #value: T;

  constructor(scope: RollbackScope, initial: T) {
    this.#scope = scope;
    this.#value = initial;
  }

  get value(): T {
    return this.#value;
  }

  set value(next: T) {
    const previous = this.#value;
    this.#value = next;
    this.#scope.onRollback(() => {
      this.#value = previous;
    });
  }
}

/** A map whose entries a failed transaction puts back, though not always in their old order. */
export class RevertibleMap<Key, Value> {
  readonly #scope: RollbackScope;
  readonly #entries = new Map<Key, Value>();

  constructor(scope: RollbackScope) {
    this.#scope = scope;
  }

  get entries(): ReadonlyMap<Key, Value> {
    return this.#entries;
  }

  set(key: Key, value: Value): void {
    this.#remember(key);
    this.#entries.set(key, value);
  }

  delete(key: Key): void {
    this.#remember(key);
    this.#entries.delete(key);
  }

  #remember(key: Key): void {
    const entries = this.#entries;
    const previous = entries.get(key) as Value;
    if (entries.has(key)) this.#scope.onRollback(() => entries.set(key, previous));
    else this.#scope.onRollback(() => entries.delete(key));
  }
}

/** A list whose items a failed transaction puts back, in their old order. */
export class RevertibleList<T> {
  readonly #scope: RollbackScope;
  #items: T[] = [];

  constructor(scope: RollbackScope) {
    this.#scope = scope;
  }

  get items(): readonly T[] {
    return this.#items;
  }

  get length(): number {
    return this.#items.length;
  }

  push(item: T): void {
    this.#items.push(item);
    this.#scope.onRollback(() => this.#items.pop());
  }

  clear(): void {
    const previous = this.#items;
    this.#items = [];
    this.#scope.onRollback(() => {
      this.#items = previous;
    });
  }
}

/** For data in a plain object: a failed transaction puts the property back as it is now. */
export function restoreOnRollback<T extends object>(
  scope: RollbackScope,
  object: T,
  key: keyof T,
): void {
  const previous = object[key];
  if (Object.hasOwn(object, key))
    scope.onRollback(() => {
      object[key] = previous;
    });
  else scope.onRollback(() => delete object[key]);
}
