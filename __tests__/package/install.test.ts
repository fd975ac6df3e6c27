import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { entryPoints } from '../../.ci/entry-points.js';
import manifest from '../../package.json' with { type: 'json' };
import { examplesOf, outputMismatch } from '../docs/support/examples';
import { readPage } from '../docs/support/pages';
import { root, runCommand, runCompiler } from '../helpers/run-command';

const folder = mkdtempSync(join(tmpdir(), 'rx-world-'));
const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);
const [example] = examplesOf(readPage('README.md'));

async function succeed(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { failure, stdout } = await runCommand(program, args, { cwd });
  if (failure) throw new Error(`${program} ${args.join(' ')}\n${failure}`);
  return stdout;
}

/** Commits the working tree to a new repository, so that uncommitted changes are tested too. */
async function commitWorkingTree(): Promise<string> {
  const repository = join(folder, 'repository');
  const listing = await succeed(root, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const file of listing.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  }
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  await succeed(repository, 'git', 'init');
  await succeed(repository, 'git', 'add', '.');
  await succeed(repository, 'git', ...author, 'commit', '--no-gpg-sign', '-m', 'Snapshot');
  return `git+${pathToFileURL(repository).href}`;
}

async function install(project: string, ...packages: string[]): Promise<void> {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await succeed(project, 'npm', 'install', '--prefer-offline', '--no-audit', ...packages);
}

function runScript(project: string, name: string, code: string, ...flags: string[]) {
  writeFileSync(join(project, name), code);
  return succeed(project, process.execPath, ...flags, name);
}

beforeAll(() => succeed(root, 'npm', 'pack', '--pack-destination', folder));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each([
  { source: 'the tarball', project: join(folder, 'from-tarball'), locate: async () => tarball },
  { source: 'a git URL', project: join(folder, 'from-git'), locate: commitWorkingTree },
])('installed from $source into an empty project', ({ project, locate }) => {
  beforeAll(async () => install(project, await locate()));

  test.each([
    { how: 'import', file: 'example.mjs', module: ts.ModuleKind.ES2022, flags: [] },
    { how: 'require', file: 'example.cjs', module: ts.ModuleKind.CommonJS, flags: [] },
    {
      how: 'require, where that cannot load ES modules',
      file: 'example.cjs',
      module: ts.ModuleKind.CommonJS,
      flags: ['--no-experimental-require-module'],
    },
  ])("the README's first example runs by $how", async ({ file, module, flags }) => {
    const code = ts.transpile(example.code, { module, target: ts.ScriptTarget.ES2022 });
    const stdout = await runScript(project, file, code, ...flags);

    expect(example.expected).not.toEqual([]);
    expect(outputMismatch(example, stdout)).toBe('');
  });

  test('the package holds the build, the README and the licence, and nothing else', () => {
    const files = readdirSync(join(project, 'node_modules', manifest.name));
    expect(files.sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
  });
});

describe('installed beside all its peers', () => {
  const project = join(folder, 'with-peers');
  const peers = Object.entries(manifest.peerDependencies).map((peer) => peer.join('@'));
  const types = Object.keys(manifest.peerDependencies).flatMap((peer) =>
    `@types/${peer}` in manifest.devDependencies ? `@types/${peer}` : [],
  );
  beforeAll(() => install(project, tarball, ...peers, ...types));

  const ownPeers: Record<string, string[]> = {
    angular: ['@angular/core', '@angular/core/primitives/signals'],
    react: ['react'],
    three: ['@pmndrs/pointer-events', 'three'],
  };
  test.each(entryPoints)(
    '$specifier pulls in rxjs and its own peers alone',
    async ({ specifier, output }) => {
      const { metafile } = await build({
        stdin: { contents: `export * from '${specifier}';`, resolveDir: project },
        external: Object.keys(manifest.peerDependencies),
        bundle: true,
        format: 'esm',
        metafile: true,
        write: false,
      });
      const imported = Object.values(metafile.outputs)[0].imports.map(({ path }) => path);
      expect(new Set(imported)).toEqual(new Set(['rxjs', ...(ownPeers[output] ?? [])]));
    },
  );

  test.each([
    ['applyRemote', false],
    ['patches$', false],
    ['binaryPatches$', true],
  ])('a bundle of %s holds the binary codec: %s', async (name, holdsCodec) => {
    const { metafile } = await build({
      stdin: { contents: `export { ${name} } from 'rx-world/sync';`, resolveDir: project },
      bundle: true,
      format: 'esm',
      metafile: true,
      write: false,
    });
    const bundled = Object.keys(Object.values(metafile.outputs)[0].inputs);
    expect(bundled.some((path) => path.includes('/cborg/'))).toBe(holdsCodec);
  });

  test.each(entryPoints)(
    'import and require give one copy of $specifier',
    async ({ specifier }) => {
      const code = `
      const required = require('${specifier}');
      import('${specifier}').then((imported) => {
        const names = Object.keys(imported);
        console.log(names.length > 0 && names.every((name) => imported[name] === required[name]));
      });`;
      expect(await runScript(project, 'one-copy.cjs', code)).toBe('true\n');
    },
  );

  test.each([
    // This is ts-jest's default. Its resolution, node10, reads `typesVersions` and not `exports`.
    { module: 'commonjs', files: ['consumer.ts'] },
    { module: 'node16', files: ['consumer.mts', 'consumer.cts'] },
    { module: 'node20', files: ['consumer.cts'] },
    { module: 'preserve', files: ['consumer.mts'] },
  ])('the types compile with only ES2020 and DOM, as module $module', async ({ module, files }) => {
    for (const file of files) {
      // Angular and three are ES modules alone, which node16 lets no CommonJS file import.
      const barred = module === 'node16' && file.endsWith('.cts') ? ['angular', 'three'] : [];
      // Angular's own types do not resolve under node10. attw checks that our entry point does.
      if (module === 'commonjs') barred.push('angular');
      const imports = entryPoints
        .filter(({ output }) => !barred.includes(output))
        .map(({ specifier }, i) => `export * as e${i} from '${specifier}';`);
      writeFileSync(join(project, file), [...imports, example.code].join('\n'));
    }
    const compilerOptions = {
      module,
      target: 'ES2020',
      lib: ['ES2020', 'DOM'],
      types: [],
      strict: true,
      skipLibCheck: false,
      noEmit: true,
    };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));

    expect((await runCompiler(project)).failure).toBe('');
  });

  test.each(['react.js', 'react.cjs'])("%s begins with 'use client'", (file) => {
    const code = readFileSync(join(project, 'node_modules', manifest.name, 'dist', file), 'utf8');
    expect(code).toMatch(/^\s*(["']use strict["'];\s*)?["']use client["'];/);
  });
});

test.each(['@angular/core@22', 'three@0.160.0', 'three@0.180.0', 'rxjs@7.2.0'])(
  'npm resolves the package beside %s',
  async (peer) => {
    const project = join(folder, `beside-${encodeURIComponent(peer)}`.replaceAll('%', ''));
    await install(project, '--package-lock-only', '--strict-peer-deps', tarball, peer);
    expect(readFileSync(join(project, 'package-lock.json'), 'utf8')).toContain(
      `"node_modules/${manifest.name}"`,
    );
  },
);

test.each([
  { tool: 'publint', args: ['run', tarball, '--strict'] },
  { tool: 'attw', args: [tarball, '--no-definitely-typed'] },
])('$tool finds no fault in the tarball', async ({ tool, args }) => {
  const { failure } = await runCommand(join(root, '.ci/tools/node_modules/.bin', tool), args);
  expect(failure).toBe('');
});
