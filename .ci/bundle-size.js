import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const ROOT = join(import.meta.dirname, '..');
const { peerDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** The least that an app imports. */
export const SMALLEST_IMPORTS = { 'rx-world': ['World', 'Entity', 'System', 'DisposeBag'] };

/**
 * The bytes that `imports`, a list of names for each module, add to an app: minified and gzipped,
 * with their dependencies but without rx-world's peer dependencies. Modules are resolved from
 * `folder`, and `rx-world` is the build in `dist`.
 */
export async function bundleSize(imports, folder = ROOT) {
  const contents = Object.entries(imports)
    .map(([specifier, names]) => `export { ${names.join(', ')} } from '${specifier}';`)
    .join('\n');
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: Object.keys(peerDependencies),
    // The paths of the repository's tsconfig.json would lead to `src`.
    tsconfigRaw: {},
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
