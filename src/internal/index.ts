// All that the other entry points may use beyond the public API: the record of changes, a look at
// what an entity is made of, and the helpers that keep their errors in the core's shape. It is not
// an entry point, and lint keeps them from reaching past it.
export { teardownOf, withDispose } from '../bag/teardown';
export { deepCopy } from '../component/deep-copy';
export { sameValue } from '../component/same-value';
export { recovery$ } from '../derive/recovery';
export {
  describe,
  expectFunction,
  expectOptionsObject,
  fail,
  isObject,
  isPlain,
  nameOf,
  reject,
} from '../errors/fail';
export { checkOptions } from '../errors/options';
export { catchRejection, isPromise, warnIfPromise } from '../errors/promises';
export { warn } from '../errors/warn';
export { report } from '../errors/report';
export type { Kind } from '../component/kind';
export type { Change, FieldEdit, Fields } from '../record/change';
export { isDirect, isPassage, type Passage, type Write } from '../transaction/undo-log';
export { isEntity } from '../storage/entity-data';
export {
  identityOf,
  kindsOf,
  typeOf,
  nextSource,
  partsOf,
  placeSource,
  sortOf,
  type EntityPart,
  type Sort,
} from './anatomy';
export { WorldRecord, type Outlet, type QueryReport } from './world-record';
export { directWriteCount } from '../write/fields';
export { isEntityStreamEnding } from '../stream/entity-sink';
export { sameItems } from '../stream/sink';
export { holdLifetimes } from '../time/lifetime';
