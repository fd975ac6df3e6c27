export { createRegistry } from './registry';
export type {
  EntityData,
  Json,
  LoadOptions,
  Registry,
  RegistryTypes,
  SaveInput,
  StandardSchema,
  TypeOptions,
} from './types';
