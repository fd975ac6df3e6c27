import base from '../../../jest.config.js';

/** @type {import('jest').Config} */
export default {
  ...base,
  displayName: 'three 0.160',
  rootDir: '../../..',
  testMatch: ['<rootDir>/__tests__/bindings/three/*.test.ts'],
  resolver: '<rootDir>/__tests__/compat/three-160/resolver.cjs',
  globals: { THREE_REVISION: '160' },
};
