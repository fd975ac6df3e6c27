import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The repository's folder. */
export const root = fileURLToPath(new URL('../..', import.meta.url));

export interface Outcome {
  /** Empty if the command succeeded; else how it ended, and all it printed. */
  readonly failure: string;
  readonly stdout: string;
}

/** Runs a program to its end, without colours, and kills it after `timeout` milliseconds. */
export function runCommand(
  program: string,
  args: readonly string[],
  { cwd = root, timeout = 240_000 } = {},
): Promise<Outcome> {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1' };
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, timeout, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      const ending = error?.killed
        ? `Still running after ${timeout} ms`
        : `Ended with ${error?.code ?? error?.signal}`;
      resolve({ failure: error ? `${ending}:\n${stdout}${stderr}` : '', stdout });
    });
  });
}

/** Runs a script with the Node.js that runs the tests. */
export function runNode(
  args: readonly string[],
  options?: Parameters<typeof runCommand>[2],
): Promise<Outcome> {
  return runCommand(process.execPath, args, options);
}

/** Runs the TypeScript compiler on a project. Paths in its output are relative to `root`. */
export function runCompiler(project: string, ...flags: string[]): Promise<Outcome> {
  return runNode(['node_modules/typescript/bin/tsc', '-p', project, '--pretty', 'false', ...flags]);
}

/** Makes a new git-ignored folder, from which the repository's packages can be imported. */
export function makeScratchFolder(prefix: string): string {
  mkdirSync(join(root, '.cache'), { recursive: true });
  return mkdtempSync(join(root, '.cache', `${prefix}-`));
}
