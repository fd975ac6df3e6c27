import type { Issue, IssueFields, IssueSnapshot } from '../../../samples/tracker/server/api';
import type { Site } from '../support/serve';
import { startScript } from '../support/start-script';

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
  const site = await startScript(['--import', 'tsx', 'server/main.ts'], cwd);

  async function call<Body = Issue>(route: string, body?: unknown): Promise<Reply<Body>> {
    const [method, path] = route.split(' ');
    const response = await fetch(`${site.url}api/${path}`, {
      method,
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: JSON.parse(await response.text()) as Body };
  }

  return {
    ...site,
    call,
    create: async (fields) => (await call('POST issues', { ...draft, ...fields })).body,
    snapshot: async () => (await call<IssueSnapshot>('GET issues')).body,
  };
}
