import base from '../../../jest.config.js';

const here = '<rootDir>/__tests__/compat/react-18';

/** Runs the React tests again, with this folder's React in place of the root's. */
export default {
  ...base,
  rootDir: '../../..',
  testMatch: ['<rootDir>/__tests__/bindings/react/*.test.tsx'],
  globals: { REACT_MAJOR: '18' },
  moduleNameMapper: {
    ...base.moduleNameMapper,
    '^(react|react-dom)(/.+)?$': `${here}/node_modules/$1$2`,
  },
};
