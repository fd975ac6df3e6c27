import base from '../../jest.config.js';

/** @type {import('jest').Config} */
export default {
  ...base,
  rootDir: '../..',
  testMatch: ['<rootDir>/__tests__/browser/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/'],
  // A page that is drawn in software takes every core it can get.
  maxWorkers: 1,
  workerIdleMemoryLimit: undefined,
  testTimeout: 120_000,
};
