import type { PGlite } from '@electric-sql/pglite';
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { streamSSE } from 'hono/streaming';
import { concatMap } from 'rxjs';
import { EventLog } from './event-log';
import { Flakiness } from './flakiness';
import * as input from './input';
import { parse, parseBody } from './input';
import { IssueStore } from './issue-store';

/** The routes under `/api`. Their bodies and replies are declared in `api.ts`. */
export function createApi(db: PGlite): Hono {
  const log = new EventLog();
  const store = new IssueStore(db, log);
  const flakiness = new Flakiness();
  const idOf = (c: Context) => parse(input.issueParams, c.req.param()).id;
  const api = new Hono();

  api.use(
    bodyLimit({
      maxSize: 64 * 1024,
      onError: (c) => c.json({ message: 'The body is too large.' }, 413),
    }),
  );

  api.get('/users', async (c) => c.json(await store.users()));

  api.get('/issues', async (c) => {
    const query = parse(input.pageQuery, c.req.query());
    const wantsAll = Object.keys(query).length === 0;
    return c.json(wantsAll ? await store.snapshot() : await store.page(query));
  });
  api.get('/issues/:id', async (c) => c.json(await store.get(idOf(c))));

  api.post('/issues', flakiness.middleware, async (c) =>
    c.json(await store.create(await parseBody(input.newIssue, c)), 201),
  );
  api.patch('/issues/:id', flakiness.middleware, async (c) =>
    c.json(await store.update(idOf(c), await parseBody(input.issuePatch, c))),
  );
  api.delete('/issues/:id', flakiness.middleware, async (c) => c.json(await store.delete(idOf(c))));

  api.get('/events', (c) => {
    // An EventSource reconnects to its first address, and names the last event that it received.
    const { since = log.revision } = parse(input.eventsQuery, {
      since: c.req.header('Last-Event-ID') ?? c.req.query('since'),
    });
    return streamSSE(c, async (stream) => {
      const aborted = new Promise<void>((resolve) => stream.onAbort(resolve));
      await stream.write('retry: 1000\n\n');
      const subscription = log
        .since$(since)
        .pipe(
          concatMap(({ revision, name, data }) =>
            stream.writeSSE({ id: String(revision), event: name, data: JSON.stringify(data) }),
          ),
        )
        .subscribe();
      await aborted;
      subscription.unsubscribe();
    });
  });

  api.get('/flaky', (c) => c.json({ enabled: flakiness.enabled }));
  api.put('/flaky', async (c) => {
    flakiness.enabled = (await parseBody(input.flaky, c)).enabled;
    return c.json({ enabled: flakiness.enabled });
  });

  api.all('*', (c) => c.json({ message: `There is no ${c.req.method} ${c.req.path}.` }, 404));
  api.onError((error, c) => {
    if (error instanceof HTTPException) return c.json({ message: error.message }, error.status);
    console.error(error);
    return c.json({ message: 'The server failed.' }, 500);
  });
  return api;
}
