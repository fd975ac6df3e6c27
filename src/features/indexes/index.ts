export { createIndex, type IndexOptions } from './create-index';
export type { Index, IndexBase, RecordIndex, UniqueIndex, UpsertOptions } from './types';
export { unique, type UniqueComponent } from './unique';
