export { createHistory } from './create-history';
export { transaction } from './transaction';
export type { UndoHistory, HistoryOptions } from './types';
