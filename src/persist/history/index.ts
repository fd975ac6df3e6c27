export { createHistory } from './history';
export { transaction } from './transaction';
export type { UndoHistory, HistoryOptions } from './types';
