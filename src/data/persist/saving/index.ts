export { applyData, fromData, toData } from './entity-data';
export { load } from './load';
export { createRegistry } from './registry';
export { save } from './save';
export type {
  EntityData,
  FromDataOptions,
  Json,
  LoadOptions,
  Registry,
  RegistryOptions,
  RegistryTypes,
  SaveInput,
  StandardSchema,
  TypeOptions,
} from './types';
