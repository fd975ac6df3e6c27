export { createIndex, type IndexOptions } from './create-index';
export type { Index, IndexBase, UniqueIndex, UpsertOptions } from './types';
export { unique, type UniqueComponent } from './unique';
