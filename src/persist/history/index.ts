export { createHistory } from './history';
export { transaction } from './transaction';
export type { History, HistoryOptions } from './types';
