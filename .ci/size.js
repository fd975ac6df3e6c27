// Measures what an app pays for the four core classes, and fails if that passes the budget.
import { build } from 'esbuild';
import { gzipSync } from 'node:zlib';

const BUDGET_BYTES = 27_500;

const { outputFiles } = await build({
  stdin: {
    contents: "export { World, Entity, System, DisposeBag } from './dist/index.js';",
    resolveDir: `${import.meta.dirname}/..`,
  },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  external: ['rxjs'],
  write: false,
});

const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
console.log(`World, Entity, System and DisposeBag: ${bytes} bytes, of ${BUDGET_BYTES} allowed`);
if (bytes > BUDGET_BYTES) process.exit(1);
