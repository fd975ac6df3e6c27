import base from '../../../jest.config.js';

/** @type {import('jest').Config} */
export default {
  ...base,
  displayName: 'Angular 20',
  rootDir: '../../..',
  testMatch: ['<rootDir>/__tests__/bindings/angular/*.test.ts'],
  // Signal forms came with Angular 21.
  testPathIgnorePatterns: ['signal-forms'],
  resolver: '<rootDir>/__tests__/compat/angular-20/resolver.cjs',
  globals: { ANGULAR_MAJOR: '20' },
};
