import { BehaviorSubject, EMPTY, NEVER, Observable, Subject, Subscription } from 'rxjs';
import { isObject, isPlain, nameOf } from '../errors/fail';
import { warn } from '../errors/warn';
import type { Fields } from './fields';
import {
  capturesThis,
  classSourceOf,
  constructs,
  declares,
  hasPrivateFields,
  injects,
  isSameCode,
} from './class-source';
import { tagOf } from './built-ins';
import { Copier } from './deep-copy';

/** A new object from the code that made an original, ready to take the original's data. */
interface FreshInstance {
  readonly value: object;
  /** The source text of that code. */
  readonly source: string;
}

/**
 * Makes copies that share no state with their originals, for new entities. Closures, streams, bags and private fields
 * cannot be copied, so an instance that has them is constructed anew, and then given the data.
 */
export class InstanceCopier extends Copier {
  readonly #freshInstances = new Map<object, FreshInstance>();

  /** Makes `fresh` the copy of `original`, when that is asked for. Nobody else may hold `fresh`. */
  offerFreshInstance(original: object, fresh: object, source = classSourceOf(original)): void {
    if (fresh !== original && Object.getPrototypeOf(fresh) === Object.getPrototypeOf(original))
      this.#freshInstances.set(original, { value: fresh, source });
  }

  protected override copyFields(original: object): object {
    const offered = this.#freshInstances.get(original);
    if (!offered && isPlain(original)) return super.copyFields(original);
    if (!offered && !needsConstructor(original)) return super.copyFields(original);
    if (hasPrivateFields(original)) warnOfLoss(original, 'lacks the values of its #private fields');
    const fresh = offered ?? construct(original);
    if (fresh) return this.#fill(fresh, original as Fields);
    this.#recreateResources(original);
    return super.copyFields(original);
  }

  protected override asSubclass(copy: object, original: object): object {
    if (copy.constructor !== original.constructor && needsConstructor(original)) {
      if (hasPrivateFields(original)) warnOfLoss(original, 'lacks its #private fields');
      this.#recreateResources(original);
    }
    return super.asSubclass(copy, original);
  }

  protected override copyTagged(value: object): object {
    if (value instanceof DataView) {
      const buffer = this.copy(value.buffer);
      return this.recordCopy(value, new DataView(buffer, value.byteOffset, value.byteLength));
    }
    if (!/^(URL|URLSearchParams|Headers)$/.test(tagOf(value))) return value;
    return this.recordCopy(value, new (value.constructor as new (from: object) => object)(value));
  }

  #fill({ value, source }: FreshInstance, original: Fields): object {
    const fresh = this.recordCopy(original, value as Fields);
    for (const [key, field] of Object.entries(original)) {
      const freshField = fresh[key];
      const isOwnClosure = isSameCode(field, freshField) && declares(source, field);
      const isOwnResource = isCounterpart(field, freshField) && !injects(source, key);
      if (isOwnClosure || isOwnResource) this.copies.set(field, freshField);
      else if (isBoundToInstance(source, field)) warnOfSharing(original, key);
      else if (isObject(field) && isObject(freshField) && isMadeBy(source, field))
        this.offerFreshInstance(field, freshField);
    }
    for (const key of Object.keys(fresh))
      if (!Object.hasOwn(original, key)) Reflect.deleteProperty(fresh, key);
    for (const [key, field] of Object.entries(original)) {
      const copy = this.copy(field);
      if (!Object.is(fresh[key], copy) || !(key in fresh)) Reflect.set(fresh, key, copy);
      if (field instanceof BehaviorSubject && copy !== field && !field.closed && !field.hasError)
        this.#copySubjectValue(field, copy as BehaviorSubject<unknown>);
    }
    return fresh;
  }

  #copySubjectValue(from: BehaviorSubject<unknown>, to: BehaviorSubject<unknown>): void {
    if (!Object.is(from.value, to.value)) to.next(this.copy(from.value));
  }

  /** Without the constructor, bags and simple subjects can still be made anew. */
  #recreateResources(original: object): void {
    const source = classSourceOf(original);
    const fields = Object.entries(original as Fields);
    const isOwn = (field: unknown): field is object =>
      isResource(field) && constructs(source, field);
    const hasOwnStream = fields.some(([, field]) => isOwn(field) && field instanceof Observable);
    for (const [key, field] of fields) {
      if (this.copies.has(field)) continue;
      const recreated = isOwn(field) ? this.#recreate(field) : undefined;
      const mayBeDerived =
        hasOwnStream && field instanceof Observable && !(field instanceof Subject);
      if (recreated) this.copies.set(field, recreated);
      else if (isOwn(field) || mayBeDerived || isBoundToInstance(source, field))
        warnOfSharing(original, key);
    }
  }

  #recreate(resource: object): object | undefined {
    const type = resource.constructor;
    if (type === BehaviorSubject)
      return new BehaviorSubject(this.copy((resource as BehaviorSubject<unknown>).value));
    const needsNoArguments =
      type === Subject || type === Subscription || tagOf(resource) === 'DisposeBag';
    return needsNoArguments ? new (type as new () => object)() : undefined;
  }
}

/** Whether an instance has something that only its constructor can make again. */
export function needsConstructor(instance: object): boolean {
  const source = classSourceOf(instance);
  if (!source) return false;
  return (
    hasPrivateFields(instance) ||
    Object.values(instance).some((field) => isBoundToInstance(source, field) || isResource(field))
  );
}

/** Whether `source` makes instances of this class, and they need their constructor. */
export function isMadeBy(source: string, instance: object): boolean {
  return needsConstructor(instance) && constructs(source, instance);
}

/** Whether a value is a stream, a subscription, a bag or the like, which has one owner and no copy. */
export function isResource(value: unknown): value is object {
  if (value instanceof Observable || value instanceof Subscription) return true;
  return (
    isObject(value) &&
    /^(DisposeBag|DisposableStack|AbortController|EventTarget|WeakMap|WeakSet)$/.test(tagOf(value))
  );
}

/** Whether a fresh instance's resource can stand for the original's, and is no mere placeholder. */
function isCounterpart(field: unknown, freshField: unknown): boolean {
  if (freshField === EMPTY || freshField === NEVER) return false;
  return (
    isResource(field) && isResource(freshField) && field.constructor === freshField.constructor
  );
}

/** Whether a field is a closure that `source` declares, and that keeps its instance as `this`. */
function isBoundToInstance(source: string, field: unknown): boolean {
  return capturesThis(field) && declares(source, field);
}

function construct(original: object): FreshInstance | undefined {
  const type = original.constructor as new () => object;
  if (type.length > 0 || type.prototype !== Object.getPrototypeOf(original)) return undefined;
  try {
    const value = new type();
    return value === original ? undefined : { value, source: classSourceOf(original) };
  } catch {
    // It needs arguments after all, and the caller warns of whatever is then shared.
    return undefined;
  }
}

function warnOfSharing(original: object, key: string): void {
  warnOfLoss(original, `shares "${key}" with the original, on which it still acts`);
}

function warnOfLoss(original: object, loss: string): void {
  warn(
    'LOSSY_COPY',
    `A copy of ${nameOf(original.constructor)} ${loss}. Give the class a clone() method, or pass a function that constructs it.`,
  );
}
