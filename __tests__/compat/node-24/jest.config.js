import base from '../../../jest.config.js';

/** Runs the tests again on this folder's Node.js, without the type checks and the long random tests. */
export default {
  ...base,
  displayName: 'Node.js 24',
  rootDir: '../../..',
  testMatch: [...base.testMatch, '<rootDir>/__tests__/compat/node-24/*.check.ts'],
  testPathIgnorePatterns: [
    ...base.testPathIgnorePatterns,
    '/node_modules/',
    '<rootDir>/__tests__/type-check.test.ts',
    '(model|properties|fuzz)\\.test\\.ts$',
    '<rootDir>/__tests__/docs/(?!examples.test.ts)',
  ],
  globals: { SKIP_TYPE_CHECKS: true },
};
