import type { RecordDefinition } from '../../core/component/definition';
import type { Component, ComponentType } from '../../core/component/types';
import { storeOf, type World } from '../../core/world/world';
import { expectFunction, nameOf } from '../../support/errors/fail';
import { unwrapGetter } from '../../support/errors/getters';
import { checkOptions } from '../../support/errors/options';
import { warnIfPromise } from '../../support/errors/promises';
import { expectNonRelation } from './expect-non-relation';
import { ListIndex } from './live-index';
import { SingleIndex } from './single-index';
import type { Index, RecordIndex, UniqueIndex } from './types';

/** Settings for an index. */
export interface IndexOptions {
  /** Whether a key belongs to one entity at most. A write that would repeat one is refused. */
  readonly unique?: boolean;
}

/** Indexes a component without defaults by a unique key. Its upserts take no unknown fields. */
export function createIndex<Key, T extends object>(
  world: World,
  type: RecordDefinition<T>,
  keyOf: (component: T) => Key | undefined,
  options: IndexOptions & { readonly unique: true },
): RecordIndex<Key, T>;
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
  expectNonRelation(operation, type);
  expectFunction(operation, keyOf);
  checkOptions(operation, options, ['unique']);
  store.expectOpen(operation);
  const callback = `The key function of an index of ${nameOf(type)}`;
  const readKey = unwrapGetter(keyOf, callback);
  const source = {
    store,
    type,
    keyOf: (component: object) => warnIfPromise(readKey(component), callback) as Key | undefined,
  };
  return options.unique ? new SingleIndex<Key, object>(source) : new ListIndex(source);
}
