import { defineConfig } from 'tsdown';
import { entryPoints } from './.ci/entry-points.js';

export default defineConfig({
  // One build for all entry points: code they share goes into a chunk, so there is one core.
  entry: Object.fromEntries(entryPoints.map(({ output, source }) => [output, source])),
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  tsconfig: 'tsconfig.build.json',
  dts: true,
  // The types mention `Symbol.dispose`, which a consumer's `lib` may not have.
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
  // Fail rather than copy a package that is not a declared peer into the build.
  deps: { onlyBundle: [] },
  checks: { legacyCjs: false, pluginTimings: false },
});
