export type { Disposable, DisposeCallback } from './support/bag/disposable';
export { DisposeBag } from './support/bag/dispose-bag';
export type { Teardown } from './support/bag/teardown';
export { component, Disabled, tag, type RecordDefinition } from './core/component/definition';
export type {
  AnyRelation,
  Component,
  ComponentHooks,
  NoValue,
  ComponentDefinition,
  ComponentEntry,
  ComponentInputs,
  ComponentProps,
  ComponentType,
  ComponentValue,
  Definition,
  HasStore,
  Patch,
  Tag,
} from './core/component/types';
export { Entity } from './core/entity/entity';
export { RxWorldError, type ErrorCode } from './support/errors/rx-world-error';
export { setWarningHandler, type Warning, type WarningCode } from './support/errors/warn';
export type { PackedArrays, PackedSchema } from './features/packed/fields';
export {
  packed,
  type PackedDefinition,
  type PackedStore,
  type PackedValue,
} from './features/packed/packed';
export type { Chunk, QueryStores } from './core/query/chunk';
export type { QueryChanges } from './core/query/change-set';
export type { Query } from './core/query/query';
export {
  anyOf,
  not,
  optional,
  type Modifier,
  type QueryValues,
  type RelationTerm,
  type Term,
} from './core/query/terms';
export type { QueryReader, ReaderOptions } from './core/query/reader';
export { insertSource, moveSource } from './features/relation/order';
export {
  relation,
  type DataRelation,
  type Relation,
  type RelationOptions,
} from './features/relation/relation';
export {
  linkAdded$,
  linkChanged$,
  linkRemoved$,
  sources$,
  targets$,
  type LinkEvent,
} from './features/relation/streams';
export { sortSources } from './features/relation/sort';
export { ancestors, descendants } from './features/relation/walk';
export type { ComponentEvent } from './core/delivery/component-streams';
export type { SystemInfo } from './core/system/registration';
export { replaceSystem } from './core/system/replace-system';
export { SystemGroup } from './core/system/group';
export type { Phase, SystemOptions, SystemRef } from './core/system/options';
export {
  System,
  type SystemFunction,
  type SystemLike,
  type SystemObject,
} from './core/system/system';
export type { Tick, TickerDataLike, WorldTime } from './core/system/tick';
export { World, type WorldOptions } from './core/world/world';

// Features built on the core, each of which lists its own exports.
export * from './features/actions';
export * from './features/audit';
export * from './features/behaviour';
export * from './features/derive';
export * from './features/events';
export * from './features/indexes';
export * from './features/loop';
export * from './features/prefab';
export * from './features/states';
export * from './features/time';
export * from './features/view';
export * from './features/snapshot';
