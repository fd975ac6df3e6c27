import base from '../../../jest.config.js';

const here = '<rootDir>/__tests__/compat/react-compiler';

/** Runs this folder's checks, whose components go through React Compiler. */
export default {
  ...base,
  rootDir: '../../..',
  testMatch: [`${here}/*.check.tsx`],
  transform: {
    'react-compiler[/\\\\]components\\.tsx$': `${here}/transform.js`,
    ...base.transform,
  },
};
