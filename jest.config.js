/** Points the package's name at its source. */
export const sourceOfPackage = {
  '^rx-world$': '<rootDir>/src/index.ts',
  '^rx-world/(.+)$': ['src', 'src/data', 'src/bindings'].map(
    (folder) => `<rootDir>/${folder}/$1/index.ts`,
  ),
};

/** @type {import('jest').Config} */
export default {
  testEnvironment: 'node',
  // The default keeps one core free, which on two cores means no parallelism at all.
  maxWorkers: '100%',
  // A worker keeps the modules of every file that it has run. In such a heap, each forced collection takes a second.
  workerIdleMemoryLimit: '600MB',
  // No test measures time, and a busy machine must not fail one.
  testTimeout: 30_000,
  testMatch: ['<rootDir>/__tests__/**/*.test.ts?(x)'],
  // These install from the network, and have their own commands: `test:package` and `test:browser`.
  testPathIgnorePatterns: ['<rootDir>/__tests__/package/', '<rootDir>/__tests__/browser/'],
  modulePathIgnorePatterns: ['<rootDir>/.cache/', '<rootDir>/.ci/'],
  extensionsToTreatAsEsm: ['.ts', '.tsx'],
  moduleNameMapper: {
    ...sourceOfPackage,
    // Jest loads every module again for each test file. RxJS's own bundle is one module, not 220.
    '^rxjs(/operators)?$': '<rootDir>/node_modules/rxjs/dist/bundles/rxjs.umd.js',
  },
  transform: { '^.+\\.tsx?$': '<rootDir>/.ci/jest-transform.js' },
  collectCoverageFrom: ['src/**/*.{ts,tsx}'],
  coverageReporters: ['text-summary', 'html'],
};
