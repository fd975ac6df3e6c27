import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';

export interface Service {
  /** Its loopback address and port. */
  readonly host: string;
  stop(): Promise<void>;
}

/** Starts a Redis that writes nothing to disk. */
export async function startRedis(): Promise<Service> {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--appendonly', 'no'];
  return start(port, 'Ready to accept connections', 'redis-server', args);
}

/** Starts the built sample's server, alone unless it is given a Redis. */
export async function startServer(cwd: string, redis?: Service): Promise<Service> {
  const PORT = await freePort();
  const REDIS_URL = redis && `redis://${redis.host}`;
  const env = { ...process.env, HOST: '127.0.0.1', PORT, REDIS_URL, PUBLIC_ADDRESS: undefined };
  const args = ['--import', 'tsx', 'src/server/main.ts'];
  return start(PORT, 'Orbs is at', process.execPath, args, { cwd, env });
}

async function freePort(): Promise<string> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return String(port);
}

async function start(
  port: string,
  readyText: string,
  program: string,
  args: string[],
  options: SpawnOptions = {},
): Promise<Service> {
  // The timeout ends a process that a failed test has left behind.
  const child = spawn(program, args, { ...options, stdio: 'pipe', timeout: 600_000 });
  const closed = new Promise((resolve) => child.once('close', resolve));
  let output = '';
  await new Promise<void>((resolve, reject) => {
    const read = (chunk: Buffer): void => {
      output += String(chunk);
      if (output.includes(readyText)) resolve();
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('error', reject);
    void closed.then(() => reject(new Error(`${program} ended before it was ready:\n${output}`)));
  });
  return {
    host: `127.0.0.1:${port}`,
    async stop() {
      child.kill();
      await closed;
    },
  };
}
