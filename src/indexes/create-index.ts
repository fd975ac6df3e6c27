import type { Component, ComponentType } from '../component/types';
import { expectFunction, isObject, reject } from '../errors/fail';
import { storeOf, type World } from '../world/world';
import { expectOwnType } from './expect-own-type';
import { ListIndex } from './live-index';
import { SingleIndex } from './single-index';
import type { Index, UniqueIndex } from './types';

/** Settings for an index. */
export interface IndexOptions {
  /** Whether a key belongs to one entity at most. A write that would repeat one is refused. */
  readonly unique?: boolean;
}

/**
 * Indexes a world's entities by a key that no two may share. `keyOf` must depend on the component
 * alone; where it gives `undefined`, the entity is left out.
 */
export function createIndex<Key, T extends object = Component>(
  world: World,
  type: ComponentType<T>,
  keyOf: (component: T) => Key | undefined,
  options: IndexOptions & { readonly unique: true },
): UniqueIndex<Key, T>;
/**
 * Indexes a world's entities by a key that they may share. `keyOf` must depend on the component
 * alone; where it gives `undefined`, the entity is left out.
 */
export function createIndex<Key, T extends object = Component>(
  world: World,
  type: ComponentType<T>,
  keyOf: (component: T) => Key | undefined,
  options?: IndexOptions & { readonly unique?: false },
): Index<Key>;
export function createIndex<Key>(
  world: World,
  type: ComponentType,
  keyOf: (component: object) => Key | undefined,
  options: IndexOptions = {},
): Index<Key> | UniqueIndex<Key, object> {
  const operation = 'create an index';
  const store = storeOf(world, operation);
  expectOwnType(operation, type);
  expectFunction(operation, keyOf);
  if (!isObject(options)) reject(operation, options, 'options such as { unique: true }');
  store.expectOpen(operation);
  const source = { store, type, keyOf };
  return options.unique ? new SingleIndex<Key, object>(source) : new ListIndex(source);
}
