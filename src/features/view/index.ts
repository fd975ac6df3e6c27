export { aggregate$, type AggregateOptions, type Count, type Summary } from './aggregate';
export { createView, type SelectOptions, type ViewOptions } from './create-view';
export { sortOrder, type SortBy, type SortKey, type SortOrder } from './order';
export type { ViewSource } from './source-of';
export type { View } from './view';
export type { ViewWindow } from './window';
