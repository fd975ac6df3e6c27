import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { join } from 'node:path';
import { install } from '../../../.ci/samples/prepare.js';
import type { ApiError, IssuePage, IssueSnapshot } from '../../../samples/tracker/server/api';
import { root } from '../../helpers/run-command';
import { draft, startServer, type Server } from './server';

let server: Server;
let seeded: IssueSnapshot;

beforeAll(async () => {
  const folder = join(root, 'samples/tracker');
  install(folder);
  server = await startServer(folder);
  seeded = await server.snapshot();
}, 480_000);

afterAll(() => server?.close());

/** The first events of a stream, each as its name and its data. */
async function readEvents(count: number, since: number, headers = {}): Promise<unknown[]> {
  const response = await fetch(`${server.url}api/events?since=${since}`, { headers });
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  const events = () => [...text.matchAll(/^event: (.*)\ndata: (.*)\n/gm)];
  while (events().length < count) {
    const { value, done } = await reader.read();
    if (done) break;
    text += value;
  }
  await reader.cancel();
  return events().map(([, name, data]) => [name, JSON.parse(data)]);
}

test('the server starts on loopback with 50,000 issues and 40 users', async () => {
  expect(new URL(server.url).hostname).toBe('127.0.0.1');
  expect(seeded.issues).toHaveLength(50_000);
  const { body: users } = await server.call<{ name: string }[]>('GET users');
  expect(new Set(users.map(({ name }) => name)).size).toBe(40);
});

test('pages go from the newest issue to the oldest, and a new issue does not shift them', async () => {
  const page = async (query: string) => (await server.call<IssuePage>(`GET issues?${query}`)).body;
  const done = seeded.issues.filter(({ status }) => status === 'done').reverse();
  const first = await page('status=done&limit=3');
  await server.create({ status: 'done' });
  const second = await page(`status=done&limit=3&after=${first.next}`);
  expect([...first.issues, ...second.issues]).toEqual(done.slice(0, 6));
  expect(await page('limit=1&after=2')).toEqual({ issues: [seeded.issues[0]], next: null });
});

test('each write is replied to and pushed with a higher version, and a stream can resume', async () => {
  const { revision } = await server.snapshot();
  const live = readEvents(4, revision);
  const { body: created } = await server.call('POST issues', {
    ...draft,
    assigneeId: 2,
    clientKey: -1,
  });
  const { id } = created;
  const title = "'); drop table issues; --";
  const { body: edited } = await server.call(`PATCH issues/${id}`, { title, assigneeId: null });
  const { body: deletion } = await server.call(`DELETE issues/${id}`);
  expect((await server.call(`GET issues/${id}`)).status).toBe(404);
  const { body: restored } = await server.call('POST issues', edited);

  expect([created, edited, deletion, restored]).toStrictEqual([
    { ...draft, id, assigneeId: 2, version: 1 },
    { ...draft, id, title, version: 2 },
    { id, version: 3 },
    { ...draft, id, title, version: 4 },
  ]);
  const events = [
    ['saved', { issue: created, clientKey: -1 }],
    ['saved', { issue: edited }],
    ['deleted', deletion],
    ['saved', { issue: restored }],
  ];
  expect(await live).toEqual(events);
  expect(await readEvents(2, revision, { 'Last-Event-ID': revision + 2 })).toEqual(events.slice(2));
});

test('a client is told to reset if its revision is not in the log', async () => {
  const { revision } = await server.snapshot();
  for (const since of [seeded.revision - 1, revision + 1]) {
    expect(await readEvents(1, since)).toEqual([['reset', { revision }]]);
  }
});

test.each<[string, unknown, number, string]>([
  ['POST issues', { ...draft, title: '  ' }, 400, 'title'],
  ['POST issues', { ...draft, status: 'lost' }, 400, 'status'],
  ['POST issues', { ...draft, clientKey: 1 }, 400, 'clientKey'],
  ['POST issues', { ...draft, id: 1 }, 409, 'no deleted issue 1'],
  ['PATCH issues/1', { title: 'Valid', priority: 5 }, 400, 'priority'],
  ['PATCH issues/1', { points: 1.5 }, 400, 'points'],
  ['PATCH issues/1', { description: '\0' }, 400, 'description'],
  ['PATCH issues/1', { title: 'Valid', assigneeId: 41 }, 400, 'no user 41'],
  ['PATCH issues/1', undefined, 400, 'not valid JSON'],
  ['PATCH issues/1', { description: 'x'.repeat(70_000) }, 413, 'too large'],
  ['PATCH issues/99999', { points: 1 }, 404, '99999'],
  ['DELETE issues/99999', undefined, 404, '99999'],
  ['DELETE issues/99999999999', undefined, 400, 'id'],
  ['GET issues?limit=0', undefined, 400, 'limit'],
  ['GET events?since=soon', undefined, 400, 'since'],
  ['GET nothing', undefined, 404, '/api/nothing'],
])('bad request %#, %s, is refused and changes nothing', async (route, body, status, reason) => {
  expect(await server.call<ApiError>(route, body)).toEqual({
    status,
    body: { message: expect.stringContaining(reason) },
  });
  expect((await server.call('GET issues/1')).body).toEqual(seeded.issues[0]);
});

test('a write that is not sent as JSON is refused', async () => {
  const body = JSON.stringify(draft);
  expect((await fetch(`${server.url}api/issues`, { method: 'POST', body })).status).toBe(415);
});

test('a flaky server fails some writes, and commits only the others', async () => {
  await server.call('PUT flaky', { enabled: true });
  const replies = await Promise.all(
    Array.from({ length: 20 }, () => server.call('PATCH issues/2', { points: 1 })),
  );
  await server.call('PUT flaky', { enabled: false });
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200, 500]));
  const committed = replies.filter(({ status }) => status === 200).length;
  expect((await server.call('GET issues/2')).body.version).toBe(1 + committed);
});
