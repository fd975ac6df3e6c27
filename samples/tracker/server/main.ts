import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { join } from 'node:path';
import { createApi } from './app';
import { openDatabase } from './database';

const root = join(import.meta.dirname, '../dist');

const site = new Hono()
  .route('/api', createApi(await openDatabase()))
  .use(serveStatic({ root }))
  // Any other address is a route of the page.
  .use(serveStatic({ root, path: 'index.html' }));

serve(
  { fetch: site.fetch, hostname: '127.0.0.1', port: Number(process.env['PORT'] || 4300) },
  ({ address, port }) => console.log(`Tracker is at http://${address}:${port}/`),
);
