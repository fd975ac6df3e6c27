/** A map that holds its keys weakly where it can. A component type may also be a symbol. */
export class TypeMap<Value> {
  #byObject: WeakMap<object, Value> | undefined;
  #byPrimitive: Map<unknown, Value> | undefined;

  get(key: unknown): Value | undefined {
    return isObject(key) ? this.#byObject?.get(key) : this.#byPrimitive?.get(key);
  }

  set(key: unknown, value: Value): void {
    if (isObject(key)) {
      this.#byObject ??= new WeakMap();
      this.#byObject.set(key, value);
    } else {
      this.#byPrimitive ??= new Map();
      this.#byPrimitive.set(key, value);
    }
  }
}

function isObject(key: unknown): key is object {
  return typeof key === 'function' || (typeof key === 'object' && key !== null);
}
