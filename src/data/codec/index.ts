// The codec turns components, links and entities into plain JSON and back, by the names in a
// registry. Saving and sync are built on it, and import it through this file only.
//
//   const typeTable = typeTableOf('save', registry);
//   const registered = typeTable.ofKind(part.kind);   // undefined if the part is not stored
//   const cursor = new DataCursor('save');            // gives errors their path in the data
//   const json = new Encoder(typeTable, idOf, cursor).encode(registered, part.value);
//   const value = new Decoder(typeTable, entityOf, cursor).decode(registered, json);
//   addDecoded(entity, registered, value);            // the only step that writes to an entity
export { addDecoded, toComponentInput } from './add-decoded';
export { createBlankEntity, removeRegisteredParts } from './blank-entity';
export { DataCursor, MAX_DEPTH, truncate } from './data-cursor';
export { Decoder } from './decoder';
export { deletedFieldsOf, isDeletedMark } from './deleted-fields';
export { Encoder, type IdOf } from './encoder';
export {
  createEntityFor,
  expectOnce,
  hasRetiredClass,
  readOwnFields,
  readParts,
  writeDirectly,
  type DecodedLink,
  type PartHandler,
} from './entity-reader';
export { EntityWriter } from './entity-writer';
export { InferredSchema } from './inferred-schema';
export { RegisteredType } from './registered-type';
export { createRegistry, TypeTable, typeTableOf } from './registry';
export { RESOURCES_ID } from './resources-id';
export { resolveEntity } from './reviver';
export { isIndex } from './sparse-array';
export { nearestName, warnOfUnknownField } from './spelling';
export type {
  EntityData,
  Json,
  Registry,
  RegistryOptions,
  RegistryTypes,
  StandardSchema,
  TypeOptions,
} from './types';
export { isFields } from './value-sort';
export { expectVersion, readVersions, writeVersions } from './versions';
