export { createIndex, type IndexOptions } from './create-index';
export { createList } from './create-list';
export type {
  Index,
  IndexBase,
  RecordIndex,
  RecordList,
  UniqueIndex,
  UpsertOneOptions,
  UpsertOptions,
} from './types';
export { unique, type UniqueComponent } from './unique';
