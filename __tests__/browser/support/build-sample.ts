import { join } from 'node:path';
import { root, runCommand, runNode, type Outcome } from '../../helpers/run-command';

/** Installs, builds and type-checks a sample by its own scripts, and returns its folder. */
export async function buildSample(name: string): Promise<string> {
  const cwd = join(root, 'samples', name);
  await succeed(runNode(['.ci/samples/run.js', name, 'build']));
  await succeed(runCommand('npm', ['run', '-s', 'typecheck'], { cwd }));
  return cwd;
}

/** What a command printed. Throws if it failed. */
export async function succeed(command: Promise<Outcome>): Promise<string> {
  const { failure, stdout } = await command;
  if (failure) throw new Error(failure);
  return stdout;
}
