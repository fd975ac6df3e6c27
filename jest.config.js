/** @type {import('jest').Config} */
export default {
  testEnvironment: 'node',
  testMatch: ['<rootDir>/__tests__/**/*.test.ts?(x)'],
  // These install the package from the network; `npm run test:package` runs them.
  testPathIgnorePatterns: ['<rootDir>/__tests__/package/'],
  modulePathIgnorePatterns: ['<rootDir>/.cache/', '<rootDir>/.ci/'],
  extensionsToTreatAsEsm: ['.ts', '.tsx'],
  moduleNameMapper: {
    '^rx-world$': '<rootDir>/src/index.ts',
    '^rx-world/(.+)$': '<rootDir>/src/$1/index.ts',
  },
  // With `isolatedModules`, ts-jest only transpiles; one test type-checks the whole project.
  transform: { '^.+\\.tsx?$': ['ts-jest', { useESM: true }] },
};
