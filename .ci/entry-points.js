import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

const FOLDERS = ['src', 'src/data', 'src/bindings'];
const exists = (path) => existsSync(new URL(`../${path}`, import.meta.url));

/**
 * The package's entry points, read from `exports` in package.json. The build, the API report, the
 * reference and the package tests all follow this list, so a new entry point takes one `./name`
 * there (pointing at `dist/name.js` and `dist/name.cjs`) and a `name/index.ts` in one of the `FOLDERS`.
 */
export const entryPoints = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== './package.json')
  .map((subpath) => ({
    /** What users import, such as `rx-world/input`. */
    specifier: posix.join(manifest.name, subpath),
    /** The source file, relative to the repository. */
    source: FOLDERS.map((folder) => posix.join(folder, subpath, 'index.ts')).find(exists),
    /** The name of the built files in `dist`, without an extension. */
    output: subpath === '.' ? 'index' : posix.basename(subpath),
  }));
