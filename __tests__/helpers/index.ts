export * from './components';
export * from './errors';
export * from './log';
export * from './names';
export * from './warnings';
