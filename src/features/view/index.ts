export { createView, type ViewOptions } from './create-view';
export { sortOrder, type SortBy, type SortKey, type SortOrder } from './order';
export type { View } from './view';
