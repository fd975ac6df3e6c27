import { defineCallable } from '../../core/component/definition';
import type { ExternalStorage } from '../../core/component/kind';
import type { ComponentDefinition, ComponentType, HasStore } from '../../core/component/types';
import { detachedStore } from '../../core/storage/store';
import { isObject, reject } from '../../support/errors/fail';
import { PackedChunkLoop } from './chunks';
import type { PackedArrays, PackedSchema } from './fields';
import { PackedKind } from './packed-kind';
import { tablesOf } from './tables';

/** A packed component as an object: what `get` gives and `set` takes. */
export type PackedValue<Schema extends PackedSchema> = {
  -readonly [Key in keyof Schema]: Schema[Key] extends 'bool' ? boolean : number;
};

/** A packed component as `eachChunk` gives it: one typed array per field. */
export type PackedStore<Schema extends PackedSchema> = {
  readonly [Key in keyof Schema]: PackedArrays[Schema[Key]];
};

/** A component type whose fields are stored in typed arrays. */
export interface PackedDefinition<Schema extends PackedSchema>
  extends ComponentDefinition<PackedValue<Schema>>, HasStore<PackedStore<Schema>> {}

/**
 * Defines a component whose fields are numbers or booleans in typed arrays, for `eachChunk`.
 * Everywhere else it is an ordinary component, whose value is a live view of those arrays.
 *
 * @param defaults - Starting values. A field without one starts as 0 or `false`.
 */
export function packed<const Schema extends PackedSchema>(
  name: string,
  schema: Schema,
  defaults: NoInfer<Partial<PackedValue<Schema>>> = {},
): PackedDefinition<Schema> {
  if (!isObject(defaults)) reject(`define ${name}`, defaults, 'its defaults as an object');
  return defineCallable(
    name,
    (type) => new PackedKind(type as ComponentType, storage, schema, defaults),
  );
}

const storage: ExternalStorage = {
  relocate(entity, store) {
    if (store !== detachedStore) tablesOf(store).relocate(entity);
  },
  differs: (entity, kind, old) => (kind as PackedKind).differs(entity, old),
  createChunkLoop: (source) => new PackedChunkLoop(source, tablesOf(source.store)),
};
