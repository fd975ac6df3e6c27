export { autosave } from './autosave';
export { indexedDbStorage } from './indexed-db';
export type {
  Autosave,
  AutosaveOptions,
  AutosaveStatus,
  AutosaveStorage,
  RestoreResult,
} from './types';
