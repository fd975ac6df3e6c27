/** Like `toEqual` for plain data, but fast enough for the many comparisons of a model test. */
export function expectSame(subject: string, actual: unknown, expected: unknown): void {
  if (isSame(actual, expected)) return;
  const [was, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  throw new Error(`Wrong: ${subject}\n  actual   ${was}\n  expected ${wanted}`);
}

export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => key in b && isSame(value, b[key as keyof object]))
  );
}
