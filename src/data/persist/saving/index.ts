export { applyData, fromData, toData } from './entity-data';
export { load } from './load';
export {
  createRegistry,
  type EntityData,
  type Json,
  type Registry,
  type RegistryOptions,
  type RegistryTypes,
  type StandardSchema,
  type TypeOptions,
} from '../../codec';
export type { FromDataOptions, LoadOptions, SaveInput } from './types';
export { save } from './save';
