// Strips types for Jest. It reports no type errors: __tests__/type-check.test.ts does that.
import { transformSync, version } from 'esbuild';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

const root = join(import.meta.dirname, '..');
const tsconfigRaw = readFileSync(join(root, 'tsconfig.json'), 'utf8');
const settings = [version, tsconfigRaw, readFileSync(import.meta.filename, 'utf8')].join();

// esbuild renames a class that shadows another, and tests expect class names in messages. Keeping
// names adds calls to a helper, which is missing where a browser test sends a function to a page.
const keepsNames = (path) => /^__tests__[\\/](?!browser[\\/])/.test(relative(root, path));

export default {
  getCacheKey: (source, path, { instrument }) =>
    createHash('sha256').update([settings, instrument, path, source].join('\0')).digest('hex'),

  process: (source, path) =>
    transformSync(source, {
      loader: path.endsWith('.tsx') ? 'tsx' : 'ts',
      target: 'es2022',
      supported: { 'import-attributes': true },
      keepNames: keepsNames(path),
      sourcefile: path,
      sourcemap: 'both',
      sourcesContent: false,
      tsconfigRaw,
    }),
};
