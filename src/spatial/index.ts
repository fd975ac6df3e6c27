export { createSpatialIndex } from './create-spatial-index';
export type {
  ContactEvent,
  NearestOptions,
  NearEvent,
  Point,
  SpatialIndex,
  SpatialIndexOptions,
} from './types';
