// Gets a sample ready to run: its own dependencies, and a copy of the built rx-world among them.
//
// A `file:` link would make npm run the root's `prepare`, and would resolve rxjs and the other peers
// from the root, so that a page held two of each. A copy resolves them as a user's install does.
// rx-world's own dependencies are copied into its node_modules, where the sample cannot import them.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';

const root = join(import.meta.dirname, '../..');
const BUILD_INPUTS = [
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
  'tsdown.config.js',
];

/** The folders under samples/ that are packages of their own. */
export function sampleNames() {
  return fs
    .readdirSync(join(root, 'samples'))
    .filter((name) => fs.existsSync(join(root, 'samples', name, 'package.json')));
}

/** Does whatever is out of date, and returns the sample's folder. */
export function prepareSample(name) {
  const folder = join(root, 'samples', name);
  install(folder);
  const build = buildPackage();
  const target = join(folder, 'node_modules/rx-world');
  unlessStamped(join(target, '.stamp'), build, () => {
    fs.rmSync(target, { recursive: true, force: true });
    fs.cpSync(build, target, { recursive: true });
    for (const dependency of dependenciesOf(root)) {
      fs.cpSync(dependency, join(target, relative(root, dependency)), { recursive: true });
    }
    // Vite keeps its pre-bundled dependencies until the lock file changes.
    fs.rmSync(join(folder, 'node_modules/.vite'), { recursive: true, force: true });
  });
  return folder;
}

/** Installs a folder's locked dependencies, unless they are in place. */
export function install(folder) {
  const hash = hashOf(['package.json', 'package-lock.json'].map((file) => join(folder, file)));
  unlessStamped(join(folder, 'node_modules/.stamp'), hash, () =>
    execSync('npm ci --prefer-offline --no-audit --no-fund --loglevel error', {
      cwd: folder,
      stdio: 'inherit',
    }),
  );
}

/** The installed folders of all that a package needs at run time. Its peers are not among them. */
function dependenciesOf(folder, found = new Set()) {
  const manifest = join(folder, 'package.json');
  const { dependencies = {} } = JSON.parse(fs.readFileSync(manifest, 'utf8'));
  for (const name of Object.keys(dependencies)) {
    const installed = createRequire(manifest)
      .resolve.paths(name)
      .map((modules) => join(modules, name))
      .find((path) => fs.existsSync(path));
    if (!installed) throw new Error(`${name} is not installed. Run npm ci in ${root}.`);
    if (!found.has(installed)) dependenciesOf(installed, found.add(installed));
  }
  return found;
}

/** Builds once per state of the source, away from dist/, which another command may be rewriting. */
export function buildPackage() {
  const sources = fs
    .readdirSync(join(root, 'src'), { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => join('src', path));
  const builds = join(root, '.cache/sample-builds');
  const inputs = [...BUILD_INPUTS, ...sources.sort()].map((path) => join(root, path));
  const build = join(builds, hashOf(inputs));
  if (fs.existsSync(build)) return build;

  fs.mkdirSync(builds, { recursive: true });
  const draft = fs.mkdtempSync(`${build}-`);
  try {
    const command = [join(root, '.ci/build.js'), join(draft, 'dist')];
    execFileSync(process.execPath, command, { cwd: root, stdio: 'inherit' });
    fs.copyFileSync(join(root, 'package.json'), join(draft, 'package.json'));
    fs.renameSync(draft, build);
  } catch (error) {
    // Another command may have finished the same build first.
    if (!fs.existsSync(build)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return build;
}

function unlessStamped(file, stamp, work) {
  if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === stamp) return;
  work();
  fs.writeFileSync(file, stamp);
}

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(fs.readFileSync(file));
  return hash.digest('hex').slice(0, 16);
}
