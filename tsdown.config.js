import { defineConfig } from 'tsdown';
import { entryPoints } from './.ci/entry-points.js';

const isCore = (id) =>
  /[\\/]src[\\/](support|core|features|internal)[\\/]/.test(id) && !/node_modules|\.d\./.test(id);

// Both builds carry a copy of jsonc-parser, with its licence. Node cannot import its ES modules,
// whose paths lack extensions, and a bundler cannot follow the `require` calls of its UMD build.
const jsoncLicence = {
  from: 'node_modules/jsonc-parser/LICENSE.md',
  rename: 'jsonc-parser-LICENSE',
};
// In a file of its own, a bundler can drop the parser whole when nothing is loaded.
const jsoncChunk = { name: 'jsonc-parser', test: /jsonc-parser/ };
const cborChunk = { name: 'cbor', test: /binary[\\/]cbor\.ts$/ };

// The CommonJS build carries a copy of each of these, with its licence.
const esModulesOnly = ['cborg', 'devalue'];
const bundledInCommonJs = [...esModulesOnly, 'jsonc-parser'];
const licenceOf = (name) => ({ from: `node_modules/${name}/LICENSE`, rename: `${name}-LICENSE` });

const shared = {
  // One build for all entry points: code they share goes into a chunk, so there is one core.
  entry: Object.fromEntries(entryPoints.map(({ output, source }) => [output, source])),
  // All of the core goes in one chunk: V8 is slower to reach a function that a module exports.
  outputOptions: {
    codeSplitting: { groups: [{ name: 'core', test: isCore }, jsoncChunk, cborChunk] },
  },
  platform: 'neutral',
  target: 'es2022',
  tsconfig: 'tsconfig.build.json',
  dts: true,
  // The types mention `Symbol.dispose`, which a consumer's `lib` may not have.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  // Fail rather than copy a package that is not declared into the build.
  deps: { alwaysBundle: ['jsonc-parser'], onlyBundle: ['jsonc-parser'] },
  inputOptions: { resolve: { mainFields: ['module', 'main'] } },
  // The formatter of jsonc-parser, which is not used, builds tables as it loads.
  treeshake: { moduleSideEffects: [{ test: /jsonc-parser/, sideEffects: false }] },
  checks: { legacyCjs: false, pluginTimings: false },
};

export default defineConfig([
  { ...shared, format: 'esm', copy: [jsoncLicence] },
  {
    ...shared,
    format: 'cjs',
    deps: { alwaysBundle: bundledInCommonJs, onlyBundle: bundledInCommonJs },
    copy: [...esModulesOnly.map(licenceOf), jsoncLicence],
  },
]);
