// All that the other entry points may use beyond the public API: the record of changes, a look at
// what an entity is made of, and the helpers that give their errors the core's form. It is not
// an entry point, and lint keeps them from reaching past it.
export { teardownOf, withDispose } from '../support/bag/teardown';
export { deepCopy } from '../support/values/deep-copy';
export { sameValue } from '../support/values/same-value';
export type { FromSource } from '../features/view/row-source';
export { skipChecksWhile } from '../features/audit/skipped-views';
export { recovery$ } from '../features/derive/recovery';
export { retainDerived } from '../features/derive/retain';
export {
  describe,
  expectFunction,
  fail,
  isObject,
  isPlain,
  nameOf,
  reject,
} from '../support/errors/fail';
export { checkOptions, checkOptionsStrictly } from '../support/errors/options';
export { catchRejection, isPromise, warnIfPromise } from '../support/errors/promises';
export { warn } from '../support/errors/warn';
export { report } from '../support/errors/report';
export type { Kind } from '../core/component/kind';
export type { Change, FieldEdit, Fields } from '../core/changes/change';
export {
  isDirectWrite,
  isEntityWrite,
  type EntityWrite,
  type Write,
} from '../features/transaction/write-log';
export { isEntity } from '../core/storage/entity-data';
export {
  identityOf,
  kindsOf,
  typeOf,
  nextSource,
  partsOf,
  placeSource,
  sortOf,
  statesOf,
  type EntityPart,
  type Sort,
} from './entity-parts';
export { isQuery, worldOfQuery } from './queries';
export { WorldInternals, type StreamOutput, type QueryReport } from './world-internals';
export type { PartListener } from './written-parts';
export { ComponentCopy } from '../features/component-copy/component-copy';
export { RESTORABLE_COPIES } from '../features/component-copy/depths';
export { directWriteCount } from '../core/write/fields';
export { isEntityStreamEnding } from '../core/delivery/entity-streams';
export { sameItems } from '../support/values/same-items';
export { holdLifetimes } from '../features/time/lifetime';
export { holdScopedEntities } from '../features/states/scoped-entities';
export * from '../support/revertible';
export type { RemoveListener } from '../support/listeners';
export { shareListeners } from '../support/shared-listeners';
export { LinkedList, type ListNode } from '../support/linked-list';
export { accessorsOf, ownAccessorsOf } from '../support/values/accessors';
export {
  isPending,
  isPending$,
  optimistic,
  optimistically,
  type PendingChange,
} from '../features/optimistic/optimistic';
export { ReplayedChanges } from '../features/optimistic/replayed-changes';
export { QueryInternals, type DifferenceOutput } from './query-internals';
export { ListenerList } from '../support/listeners';
