// A closure does not tell what it closes over, and an object does not tell who made it. The source
// text of a class or a factory is the only evidence of either.

const sourcesByPrototype = new WeakMap<object, string>();

/** The source text of a function. */
export function sourceOf(code: unknown): string {
  return typeof code === 'function' ? Function.prototype.toString.call(code) : '';
}

/** The source text of an instance's class and base classes. It is empty for a plain object. */
export function classSourceOf(instance: object): string {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  if (!prototype || !Object.getPrototypeOf(prototype)) return '';
  let source = sourcesByPrototype.get(prototype);
  if (source === undefined) {
    source = sourceOf(prototype.constructor) + classSourceOf(prototype);
    sourcesByPrototype.set(prototype, source);
  }
  return source;
}

/** Whether `value` is a function that is written in `source`, or a method that is bound there. */
export function declares(source: string, value: unknown): boolean {
  if (typeof value !== 'function') return false;
  const method = /^bound (.+)/.exec(value.name)?.[1];
  return source.includes(method ? `.${method}.bind(` : sourceOf(value));
}

/** Whether `source` has a `new` expression for the class of `value`. */
export function constructs(source: string, value: object): boolean {
  const name = (value.constructor as { name?: string } | undefined)?.name;
  const expressions = source.match(/\bnew\s+[\w$.]+/g) ?? [];
  return expressions.some((expression) => expression.split(/[\s.]/).at(-1) === name);
}

/** Whether a class takes arguments and stores a variable under `key`, so that the field is given to it. */
export function injects(source: string, key: string): boolean {
  if (!/\bconstructor\s*\(\s*[^\s)]/.test(source)) return false;
  const assignments = source.matchAll(/\bthis\.([\w$]+)\s*=\s*([\w$]+)\s*[;,}]/g);
  return [...assignments].some(
    ([, field, from]) => field === key && !/^(null|undefined)$/.test(from),
  );
}

/** Whether two values are closures of one piece of code. */
export function isSameCode(a: unknown, b: unknown): boolean {
  return (
    typeof a === 'function' &&
    typeof b === 'function' &&
    a.name === b.name &&
    sourceOf(a) === sourceOf(b)
  );
}

/** Whether a function keeps the `this` that it was made with: a bound one, or an arrow that uses it. */
export function capturesThis(value: unknown): boolean {
  if (typeof value !== 'function') return false;
  const source = sourceOf(value);
  const isArrow = /^(async\s*)?(\(|[\w$]+\s*=>)/.test(source);
  return (
    value.name.startsWith('bound ') ||
    /\b_this\d*\b/.test(source) ||
    (isArrow && /\bthis\b/.test(source))
  );
}

/** Whether an instance's class uses `#private` members, as written or as compiled for older targets. */
export function hasPrivateFields(instance: object): boolean {
  return /this\.#|_classPrivateFieldGet|__privateGet/.test(classSourceOf(instance));
}
