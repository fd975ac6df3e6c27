import base, { sourceOfPackage } from '../../../jest.config.js';

/** @type {import('jest').Config} */
export default {
  ...base,
  displayName: 'RxJS 7.2',
  rootDir: '../../..',
  testMatch: [
    '<rootDir>/__tests__/compat/rxjs-7.2/*.check.ts',
    '<rootDir>/__tests__/{support/bag,features/loop,features/time}/*.test.ts',
    '<rootDir>/__tests__/core/delivery/{failures,state-streams}.test.ts',
    '<rootDir>/__tests__/input/{keyboard,lifetime}.test.ts',
    '<rootDir>/__tests__/bindings/three/poses.test.ts',
  ],
  moduleNameMapper: sourceOfPackage,
  resolver: '<rootDir>/__tests__/compat/rxjs-7.2/resolver.cjs',
};
