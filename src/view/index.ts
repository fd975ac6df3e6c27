export { createView, type ViewOptions } from './create-view';
export type { SortBy, SortKey, SortOrder } from './order';
export type { View } from './view';
