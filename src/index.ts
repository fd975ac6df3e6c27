export type { Disposable, DisposeCallback } from './bag/disposable';
export { DisposeBag } from './bag/dispose-bag';
export type { Teardown } from './bag/teardown';
export { component, Disabled, tag } from './component/definition';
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
} from './component/types';
export { Entity } from './entity/entity';
export { RxWorldError, type ErrorCode } from './errors/rx-world-error';
export { setWarningHandler, type Warning, type WarningCode } from './errors/warn';
export type { PackedArrays, PackedSchema } from './packed/fields';
export { packed, type PackedDefinition, type PackedStore, type PackedValue } from './packed/packed';
export type { Chunk, QueryStores } from './query/chunk';
export type { QueryChanges } from './query/net-changes';
export type { Query } from './query/query';
export { anyOf, not, optional, type Modifier, type QueryValues, type Term } from './query/terms';
export type { QueryReader, ReaderOptions } from './query/reader';
export { insertSource, moveSource } from './relation/order';
export {
  relation,
  type DataRelation,
  type Relation,
  type RelationOptions,
} from './relation/relation';
export {
  linkAdded$,
  linkChanged$,
  linkRemoved$,
  sources$,
  targets$,
  type LinkEvent,
} from './relation/streams';
export { ancestors, descendants } from './relation/walk';
export type { ComponentEvent } from './stream/component-streams';
export type { SystemInfo } from './system/entry';
export { SystemGroup } from './system/group';
export type { Phase, SystemOptions, SystemRef } from './system/options';
export { System, type SystemFunction, type SystemLike, type SystemObject } from './system/system';
export type { Tick, TickerDataLike, WorldTime } from './system/tick';
export { World, type WorldOptions } from './world/world';

// Features built on the core, each of which lists its own exports.
export * from './actions';
export * from './audit';
export * from './behaviour';
export * from './derive';
export * from './indexes';
export * from './loop';
export * from './prefab';
export * from './time';
export * from './view';
