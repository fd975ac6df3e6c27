import { runInThisContext } from 'node:vm';

let compiled = 0;

/**
 * The value of a JavaScript expression, as code of its own. A user writes `entity.position`, and the
 * engine makes that far faster than `entity[name]`. So a case that is given its names spells the
 * code out. The number keeps the engine from sharing what it learns between equal texts.
 */
export const compile = (source) => runInThisContext(`(${source}) // ${compiled++}`);

const literals = new Map();

/** A copy of `record`, laid out in memory as an object literal with the same keys is. */
export function asLiteral(record) {
  const fields = Object.keys(record)
    .map((key) => `${key}: record.${key}`)
    .join(', ');
  if (!literals.has(fields)) literals.set(fields, compile(`(record) => ({ ${fields} })`));
  return literals.get(fields)(record);
}
