import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';

export interface Site {
  readonly url: string;
  close(): Promise<void> | void;
}

/** Serves a folder's files on a free loopback port. */
export async function serveFolder(folder: string): Promise<Site> {
  const server = createServer(sirv(folder, { single: true })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
