import base from '../../jest.config.js';

/** @type {import('jest').Config} */
export default {
  ...base,
  rootDir: '../..',
  testMatch: ['<rootDir>/__tests__/package/*.test.ts'],
  testPathIgnorePatterns: [],
  testTimeout: 600_000,
};
