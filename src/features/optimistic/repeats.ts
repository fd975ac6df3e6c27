import type { Operation } from './operation';
import { isSameSlot } from './override';

/** Most changes are one call of `set`, which is found both as a net write and as a call. */
export function withoutRepeats(operations: readonly Operation[]): Operation[] {
  return operations.filter((operation, i) => i === 0 || !isSameSet(operations[i - 1], operation));
}

function isSameSet(a: Operation, b: Operation): boolean {
  if (a.op !== 'set' || b.op !== 'set' || b.items || !isSameSlot(a, b)) return false;
  const isInA = ([key, field]: [string, unknown]): boolean =>
    a.fields.has(key) && Object.is(a.fields.get(key), field);
  return a.fields.size === b.fields.size && [...b.fields].every(isInA);
}
