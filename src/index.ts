export { DisposeBag } from './bag/dispose-bag';
export type { Teardown } from './bag/teardown';
export { component, tag } from './component/definition';
export type {
  Component,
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
export type { PackedArrays, PackedSchema } from './packed/fields';
export { packed, type PackedDefinition, type PackedStore, type PackedValue } from './packed/packed';
export type { Chunk, QueryStores } from './query/chunk';
export type { QueryChanges } from './query/net-changes';
export type { Query } from './query/query';
export { anyOf, not, optional, type Modifier, type QueryValues, type Term } from './query/terms';
export type { ComponentEvent } from './stream/component-streams';
export { System, type SystemFunction, type SystemLike, type SystemObject } from './system/system';
export type { Tick, TickerDataLike, WorldTime } from './system/tick';
export { World, type WorldOptions } from './world/world';
