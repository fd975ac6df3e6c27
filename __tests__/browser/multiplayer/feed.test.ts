import { afterEach, expect, test } from '@jest/globals';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { World, component } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { binaryPatches$, createReplica } from 'rx-world/sync';
import { DROP_BYTES, Feed, PAUSE_BYTES } from '../../../samples/multiplayer/src/server/feed';

const Page = component('Page', { text: '' });
const registry = createRegistry({ Page });
const PAGE_BYTES = 50_000;
const cleanups: (() => void)[] = [];

afterEach(() => {
  for (const cleanup of cleanups.splice(0)) cleanup();
});

async function until(isDone: () => boolean): Promise<void> {
  while (!isDone()) await sleep(10);
}

/** Calls `receive` with each message, which comes after its length. */
function readMessages(socket: Socket, receive: (bytes: Uint8Array) => void): void {
  let unread = Buffer.alloc(0);
  socket.on('data', (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 4 && unread.length >= 4 + unread.readUInt32BE()) {
      const end = 4 + unread.readUInt32BE();
      receive(new Uint8Array(unread.subarray(4, end)));
      unread = unread.subarray(end);
    }
  });
}

/** A feed to a client on loopback that has read the full state, and has then stopped reading. */
async function feedStalledClient() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const client = connect((listener.address() as AddressInfo).port, '127.0.0.1');
  const [socket] = (await once(listener, 'connection')) as [Socket];
  listener.close();

  const source = new World();
  const page = source.spawn(Page);
  const feed = new Feed(binaryPatches$(source, registry), {
    get bufferedAmount() {
      return socket.writableLength;
    },
    send(bytes) {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(bytes.length);
      socket.write(Buffer.concat([length, bytes]));
    },
    terminate: () => socket.destroy(),
  });
  cleanups.push(() => {
    feed.dispose();
    client.destroy();
    socket.destroy();
  });

  const copy = new World();
  const replica = createReplica(copy, registry);
  const applied: boolean[] = [];
  readMessages(client, (bytes) => applied.push(replica.apply(bytes)));
  feed.restart();
  await until(() => applied.length > 0);
  client.pause();
  return { client, socket, page, copy, applied };
}

test('a client that stops reading costs a bounded buffer, and gets the full state when it reads again', async () => {
  const { client, socket, page, copy, applied } = await feedStalledClient();
  // Together, the changes are several times what the operating system buffers.
  const changes = 600;
  let peak = 0;
  for (let count = 0; count < changes; count++) {
    page.set(Page, { text: String(count).padEnd(PAGE_BYTES, '.') });
    peak = Math.max(peak, socket.writableLength);
    await sleep(0);
  }
  expect(peak).toBeGreaterThan(PAUSE_BYTES);
  expect(peak).toBeLessThan(PAUSE_BYTES + 2 * PAGE_BYTES);

  const copiedText = () => copy.query(Page).single().require(Page).text;
  client.resume();
  await until(() => copiedText() === page.require(Page).text);
  page.set(Page, { text: 'Later patches follow.' });
  await until(() => copiedText() === 'Later patches follow.');
  expect(applied).not.toContain(false);
  expect(applied.length).toBeLessThan(changes / 2);
}, 30_000);

test('a client whose buffer is filled by other messages is dropped', async () => {
  const { socket } = await feedStalledClient();
  while (socket.writableLength <= 16 * DROP_BYTES) socket.write(Buffer.alloc(DROP_BYTES));
  await once(socket, 'close');
  expect(socket.destroyed).toBe(true);
}, 30_000);
