import { isObject, isPlain } from '../../support/errors/fail';
import { refill } from '../../support/values/built-ins';
import { InstanceCopier } from '../../support/values/instance-copier';
import { setThaw } from '../../support/values/to-writable';
import { dataSortOf, fieldKeysOf } from './contents';
import { sameData } from './same-data';

/** Every object that was made for a snapshot. What users froze themselves stays frozen. */
const snapshotParts = new WeakSet<object>();

/** Makes later writes store a writable copy in the place of this object. */
export function markAsSnapshotPart(part: object): void {
  snapshotParts.add(part);
  setThaw(thaw);
}

function thaw(value: object, current: unknown): object {
  if (!snapshotParts.has(value) && !holdsObjects(value)) return value;
  if (snapshotParts.has(value) && sameData(value, current)) return current as object;
  const thawer = new Thawer();
  const writable = thawer.visit(value, { isInInstance: false }) as object;
  return thawer.hasCopied && sameData(writable, current) ? (current as object) : writable;
}

/** Lets a flat record, the most common value, pass without a walk. */
function holdsObjects(value: object): boolean {
  const sort = dataSortOf(value);
  if (!sort || sort === 'Bytes') return false;
  if (sort === 'Map' || sort === 'Set') return true;
  if (sort === 'Array') return (value as unknown[]).some(isObject);
  return fieldKeysOf(value).some((key) => isObject(ownValue(value, key)));
}

/** The value of a data property. No getter runs. */
function ownValue(value: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(value, key)?.value;
}

/**
 * Replaces the snapshot parts in a value with writable copies. The objects around them are about
 * to be live data, so they keep their identity and are changed in place.
 */
class Thawer {
  readonly #copier = new InstanceCopier();
  readonly #visited = new Set<object>();

  get hasCopied(): boolean {
    return this.#copier.copies.size > 0;
  }

  visit(value: unknown, { isInInstance }: { isInInstance: boolean }): unknown {
    if (!isObject(value)) return value;
    const isPart = snapshotParts.has(value);
    // A copy is searched too, because a `clone` method may leave frozen parts in it.
    const writable = isPart ? this.#copier.copy(value) : value;
    const sort = dataSortOf(writable);
    if (!sort || sort === 'Bytes' || this.#visited.has(writable)) return writable;
    const isInstance = sort === 'Fields' && !isPlain(writable) && !isPart;
    // An instance in an instance, such as a sprite's parent, can lead to a whole scene.
    if (isInstance && isInInstance) return writable;
    this.#visited.add(writable);

    const place = { isInInstance: isInInstance || isInstance };
    if (sort === 'Map' || sort === 'Set') {
      const members = [...(writable as Iterable<unknown>)];
      const before = sort === 'Map' ? members.flat() : [...members];
      this.visit(members, place);
      const after = sort === 'Map' ? members.flat() : members;
      if (after.some((member, i) => !Object.is(member, before[i]))) refill(writable, members);
    }
    for (const key of fieldKeysOf(writable)) {
      const field = ownValue(writable, key);
      const replacement = this.visit(field, place);
      if (!Object.is(replacement, field)) Reflect.set(writable, key, replacement);
    }
    return writable;
  }
}
