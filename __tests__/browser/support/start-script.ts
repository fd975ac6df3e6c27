import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Site } from './serve';

/** Runs a Node.js server with `PORT=0`. The first line that it prints must end with its address. */
export async function startScript(args: readonly string[], cwd: string): Promise<Site> {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
    // The timeout ends a process that a failed test has left behind.
    timeout: 600_000,
  });
  const closed = once(child, 'close');
  const [greeting] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    closed.then(() => Promise.reject(new Error('The server ended before it was ready.'))),
  ]);
  return {
    url: String(greeting).replace(/^.* /, ''),
    async close() {
      child.kill();
      await closed;
    },
  };
}
