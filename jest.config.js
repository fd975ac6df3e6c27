/** @type {import('jest').Config} */
export default {
  testEnvironment: 'node',
  // The default keeps one core free, which on two cores means no parallelism at all.
  maxWorkers: '100%',
  testMatch: ['<rootDir>/__tests__/**/*.test.ts?(x)'],
  // These install from the network, and have their own commands: `test:package` and `test:browser`.
  testPathIgnorePatterns: ['<rootDir>/__tests__/package/', '<rootDir>/__tests__/browser/'],
  modulePathIgnorePatterns: ['<rootDir>/.cache/', '<rootDir>/.ci/'],
  extensionsToTreatAsEsm: ['.ts', '.tsx'],
  moduleNameMapper: {
    '^rx-world$': '<rootDir>/src/index.ts',
    '^rx-world/(.+)$': ['src', 'src/data', 'src/bindings'].map(
      (folder) => `<rootDir>/${folder}/$1/index.ts`,
    ),
  },
  // With `isolatedModules`, ts-jest only transpiles; one test type-checks the whole project.
  transform: { '^.+\\.tsx?$': ['ts-jest', { useESM: true }] },
};
