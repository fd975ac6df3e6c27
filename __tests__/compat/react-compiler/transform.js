import { transformSync } from '@babel/core';
import reactCompiler from 'babel-plugin-react-compiler';
import typescript from '../../../.ci/jest-transform.js';

/** Runs React Compiler, and then the root's transform. A component that it cannot compile is an error. */
export default {
  process(source, filename, options) {
    const { code } = transformSync(source, {
      filename,
      babelrc: false,
      configFile: false,
      parserOpts: { plugins: ['typescript', 'jsx'] },
      plugins: [[reactCompiler, { panicThreshold: 'all_errors' }]],
    });
    return typescript.process(code, filename, options);
  },
};
