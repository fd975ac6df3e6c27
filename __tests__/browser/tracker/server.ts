import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Issue, IssueFields, IssueSnapshot } from '../../../samples/tracker/server/api';
import type { Site } from '../support/serve';

export interface Reply<Body> {
  readonly status: number;
  readonly body: Body;
}

export interface Server extends Site {
  /** Sends a request, such as `GET users`, to the API. */
  call<Body = Issue>(route: string, body?: unknown): Promise<Reply<Body>>;
  create(fields?: Partial<IssueFields>): Promise<Issue>;
  snapshot(): Promise<IssueSnapshot>;
}

export const draft: IssueFields = {
  title: 'A test issue',
  description: '',
  status: 'todo',
  priority: 3,
  points: 1,
};

/** Starts the sample's server on a free loopback port. */
export async function startServer(cwd: string): Promise<Server> {
  const child = spawn(process.execPath, ['--import', 'tsx', 'server/main.ts'], {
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
  const url = String(greeting).replace('Tracker is at ', '');

  async function call<Body = Issue>(route: string, body?: unknown): Promise<Reply<Body>> {
    const [method, path] = route.split(' ');
    const response = await fetch(`${url}api/${path}`, {
      method,
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: JSON.parse(await response.text()) as Body };
  }

  return {
    url,
    call,
    create: async (fields) => (await call('POST issues', { ...draft, ...fields })).body,
    snapshot: async () => (await call<IssueSnapshot>('GET issues')).body,
    async close() {
      child.kill();
      await closed;
    },
  };
}
