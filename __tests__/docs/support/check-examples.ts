import { build, type Plugin } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { from, lastValueFrom, mergeMap } from 'rxjs';
import { makeScratchFolder, root, runCompiler, runNode } from '../../helpers/run-command';
import { outputMismatch, type Example } from './examples';

const domGlobals = new URL('./dom-globals.js', import.meta.url).href;

// Bundling the library and RxJS saves each example's process from loading hundreds of files.
const otherPackagesStayOut: Plugin = {
  name: 'other-packages-stay-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path, kind }) =>
      kind === 'entry-point' || /^(rx-world|rxjs|tslib)(\/|$)/.test(path)
        ? undefined
        : { path, external: true },
    );
  },
};

export interface CheckOptions {
  /** The folder of a build to import the package from. The default is its source. */
  readonly dist?: string;
  readonly skipTypeCheck?: boolean;
}

/** Makes a project of the TypeScript files in a folder, and gives the path of its settings. */
export function writeProject(folder: string, dist?: string): string {
  const project = join(folder, 'tsconfig.json');
  const paths = dist && { 'rx-world': [join(dist, 'index')], 'rx-world/*': [join(dist, '*')] };
  const settings = {
    extends: join(root, 'tsconfig.json'),
    compilerOptions: { moduleDetection: 'force', paths },
    include: ['*.ts', '*.tsx'],
  };
  writeFileSync(project, JSON.stringify(settings));
  return project;
}

/** Compiles a project, and gives each error as `file(line,column): message`. */
export async function compile(project: string): Promise<string[]> {
  const { failure, stdout } = await runCompiler(project);
  return failure ? (stdout || failure).trim().split(/\n(?=\S)/) : [];
}

async function bundle(folder: string, files: string[]): Promise<void> {
  await build({
    entryPoints: files,
    outdir: folder,
    tsconfig: join(folder, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    conditions: ['es2015'],
    target: 'es2022',
    keepNames: true,
    logLevel: 'silent',
    plugins: [otherPackagesStayOut],
  });
}

async function run(example: Example, file: string): Promise<string> {
  const flags = example.dom ? ['--import', domGlobals] : [];
  const script = file.replace(/\.tsx?$/, '.js');
  const { failure, stdout } = await runNode([...flags, script], { timeout: 20_000 });
  return failure || outputMismatch(example, stdout);
}

/**
 * Type-checks the examples together, then runs each in a process of its own until it ends by
 * itself. Gives what is wrong with each example: an empty text if nothing is.
 */
export async function checkExamples(
  examples: readonly Example[],
  { dist, skipTypeCheck = false }: CheckOptions = {},
): Promise<string[]> {
  const folder = makeScratchFolder('examples');
  try {
    const files = examples.map(({ code, line, extension }, index) => {
      const file = join(folder, `example-${index}.${extension}`);
      // The padding makes the compiler's line numbers those of the page.
      writeFileSync(file, '\n'.repeat(line) + code);
      return file;
    });

    const problems = examples.map(() => '');
    const project = writeProject(folder, dist);
    const errors = skipTypeCheck ? [] : await compile(project);
    for (const error of errors) {
      const index = files.findIndex((file) => error.split('(')[0].endsWith(basename(file)));
      if (index < 0) throw new Error(`The examples cannot be compiled: ${error}`);
      problems[index] += `${error.replace(/^[^(]+/, examples[index].page)}\n`;
    }

    const compiled = [...examples.keys()].filter((index) => !problems[index]);
    await bundle(
      folder,
      compiled.map((index) => files[index]),
    );
    const runs$ = from(compiled).pipe(
      mergeMap(async (index) => {
        problems[index] = await run(examples[index], files[index]);
      }, availableParallelism()),
    );
    await lastValueFrom(runs$, { defaultValue: undefined });
    return problems;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
