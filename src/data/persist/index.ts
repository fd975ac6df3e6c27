export * from './autosave';
export * from './history';
export * from './saving';
