import { defineConfig } from 'tsdown';
import { entryPoints } from './.ci/entry-points.js';

const satellites = entryPoints.map(({ output }) => output).join('|');
const isCore = (id) =>
  /[\\/]src[\\/]/.test(id) &&
  !new RegExp(`node_modules|\\.d\\.|[\\\\/]src[\\\\/](${satellites})[\\\\/.]`).test(id);

const shared = {
  // One build for all entry points: code they share goes into a chunk, so there is one core.
  entry: Object.fromEntries(entryPoints.map(({ output, source }) => [output, source])),
  // All of the core goes in one chunk: V8 is slower to reach a function that a module exports.
  outputOptions: { codeSplitting: { groups: [{ name: 'core', test: isCore }] } },
  platform: 'neutral',
  target: 'es2022',
  tsconfig: 'tsconfig.build.json',
  dts: true,
  // The types mention `Symbol.dispose`, which a consumer's `lib` may not have.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  // Fail rather than copy a package that is not declared into the build.
  deps: { onlyBundle: [] },
  checks: { legacyCjs: false, pluginTimings: false },
};

export default defineConfig([
  { ...shared, format: 'esm' },
  {
    ...shared,
    format: 'cjs',
    // devalue is an ES module only, so the CommonJS build carries a copy, with its licence.
    deps: { alwaysBundle: ['devalue'], onlyBundle: ['devalue'] },
    copy: [{ from: 'node_modules/devalue/LICENSE', rename: 'devalue-LICENSE' }],
  },
]);
