type Thaw = (value: object, current: unknown) => object;

let thaw: Thaw | undefined;

/** Called by the code that makes frozen copies. Until then `toWritable` has nothing to look for. */
export function setThaw(implementation: Thaw): void {
  thaw = implementation;
}

/**
 * What to store for a value that may be, or hold, a frozen copy that the library handed out.
 * If such a value has the same data as `current`, the result is `current`.
 */
export function toWritable<T>(value: T, current?: unknown): T {
  if (thaw === undefined || typeof value !== 'object' || value === null) return value;
  return thaw(value, current) as T;
}
