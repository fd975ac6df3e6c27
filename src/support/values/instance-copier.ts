import { BehaviorSubject, EMPTY, NEVER, Observable, Subject, Subscription } from 'rxjs';
import { isObject, isPlain, nameOf } from '../errors/fail';
import { warn } from '../errors/warn';
import type { Fields } from './fields';
import {
  capturesThis,
  classSourceOf,
  constructs,
  declares,
  injects,
  isSameCode,
} from './class-source';
import { tagOf } from './built-ins';
import { Copier } from './deep-copy';

/** A new object from the code that made an original, ready to take the original's data. */
interface Blank {
  readonly value: object;
  /** The source text of that code. */
  readonly source: string;
}

/**
 * Makes copies that live on their own, for new entities. Closures, streams, bags and private fields
 * cannot be copied, so an instance that has them is constructed anew, and then given the data.
 */
export class InstanceCopier extends Copier {
  readonly #blanks = new Map<object, Blank>();

  /** Makes `blank` the copy of `original`, when that is asked for. Nobody else may hold `blank`. */
  offerBlank(original: object, blank: object, source = classSourceOf(original)): void {
    if (blank !== original && Object.getPrototypeOf(blank) === Object.getPrototypeOf(original))
      this.#blanks.set(original, { value: blank, source });
  }

  protected override copyFields(original: object): object {
    const offered = this.#blanks.get(original);
    if (!offered && isPlain(original)) return super.copyFields(original);
    if (!offered && !needsConstructor(original)) return super.copyFields(original);
    if (hasPrivateFields(original)) warnOfLoss(original, 'lacks the values of its #private fields');
    const blank = offered ?? construct(original);
    if (blank) return this.#fill(blank, original as Fields);
    this.#renewFields(original);
    return super.copyFields(original);
  }

  protected override asSubclass(copy: object, original: object): object {
    if (copy.constructor !== original.constructor && needsConstructor(original)) {
      if (hasPrivateFields(original)) warnOfLoss(original, 'lacks its #private fields');
      this.#renewFields(original);
    }
    return super.asSubclass(copy, original);
  }

  protected override copyTagged(value: object): object {
    if (value instanceof DataView) {
      const buffer = this.copy(value.buffer);
      return this.keep(value, new DataView(buffer, value.byteOffset, value.byteLength));
    }
    if (!/^(URL|URLSearchParams|Headers)$/.test(tagOf(value))) return value;
    return this.keep(value, new (value.constructor as new (from: object) => object)(value));
  }

  #fill({ value, source }: Blank, original: Fields): object {
    const blank = this.keep(original, value as Fields);
    for (const [key, field] of Object.entries(original)) {
      const own = blank[key];
      const isOwnClosure = isSameCode(field, own) && declares(source, field);
      const isOwnResource = isCounterpart(field, own) && !injects(source, key);
      if (isOwnClosure || isOwnResource) this.copies.set(field, own);
      else if (isTiedClosure(source, field)) warnOfSharing(original, key);
      else if (isObject(field) && isObject(own) && isMadeBy(source, field))
        this.offerBlank(field, own);
    }
    for (const key of Object.keys(blank))
      if (!Object.hasOwn(original, key)) Reflect.deleteProperty(blank, key);
    for (const [key, field] of Object.entries(original)) {
      const copy = this.copy(field);
      if (!Object.is(blank[key], copy) || !(key in blank)) Reflect.set(blank, key, copy);
      if (field instanceof BehaviorSubject && copy !== field && !field.closed && !field.hasError)
        this.#carryValue(field, copy as BehaviorSubject<unknown>);
    }
    return blank;
  }

  #carryValue(from: BehaviorSubject<unknown>, to: BehaviorSubject<unknown>): void {
    if (!Object.is(from.value, to.value)) to.next(this.copy(from.value));
  }

  /** Without the constructor, bags and simple subjects can still be made anew. */
  #renewFields(original: object): void {
    const source = classSourceOf(original);
    const fields = Object.entries(original as Fields);
    const isOwn = (field: unknown): field is object =>
      isResource(field) && constructs(source, field);
    const hasOwnStream = fields.some(([, field]) => isOwn(field) && field instanceof Observable);
    for (const [key, field] of fields) {
      if (this.copies.has(field)) continue;
      const renewed = isOwn(field) ? this.#renew(field) : undefined;
      const mayBeDerived =
        hasOwnStream && field instanceof Observable && !(field instanceof Subject);
      if (renewed) this.copies.set(field, renewed);
      else if (isOwn(field) || mayBeDerived || isTiedClosure(source, field))
        warnOfSharing(original, key);
    }
  }

  #renew(resource: object): object | undefined {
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
    Object.values(instance).some((field) => isTiedClosure(source, field) || isResource(field))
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

/** Whether a blank's resource can stand for the original's, and is no mere placeholder. */
function isCounterpart(field: unknown, own: unknown): boolean {
  if (own === EMPTY || own === NEVER) return false;
  return isResource(field) && isResource(own) && field.constructor === own.constructor;
}

function isTiedClosure(source: string, field: unknown): boolean {
  return capturesThis(field) && declares(source, field);
}

function hasPrivateFields(instance: object): boolean {
  return classSourceOf(instance).includes('this.#');
}

function construct(original: object): Blank | undefined {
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
