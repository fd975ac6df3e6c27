import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Service } from './cluster';

/** The delay in each direction: a round trip takes 200 to 260 ms. */
const LATENCY_MS = 100;
const JITTER_MS = 30;

export interface Relay extends Service {
  /** Every byte that the server has sent to the relay's clients. */
  received(): Buffer;
  /** The open WebSockets carry nothing more, not even their closing. New ones work. */
  silence(): void;
}

/** Passes TCP on to a loopback server late, by a varying time, and in order. */
export async function startRelay(server: Service): Promise<Relay> {
  const sockets = new Set<Socket>();
  const webSockets = new Set<Socket>();
  const silenced = new Set<Socket>();
  const received: Buffer[] = [];

  function forward(from: Socket, to: Socket): void {
    let previous = Promise.resolve();
    const later = (deliver: () => void): void => {
      const due = sleep(LATENCY_MS + Math.random() * JITTER_MS);
      previous = Promise.all([previous, due]).then(() => {
        if (!silenced.has(from)) deliver();
      });
    };
    sockets.add(from.setNoDelay());
    from.on('data', (chunk) => later(() => to.write(chunk)));
    from.on('close', () => later(() => to.end()));
    // A reset is passed on by the `close` that follows it.
    from.on('error', () => {});
  }

  const listener = createServer((client) => {
    const upstream = connect(Number(server.host.split(':')[1]), '127.0.0.1');
    upstream.on('data', (chunk: Buffer) => received.push(chunk));
    client.on('data', (chunk: Buffer) => {
      if (chunk.includes('Upgrade: websocket')) webSockets.add(client).add(upstream);
    });
    forward(client, upstream);
    forward(upstream, client);
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');

  return {
    host: `127.0.0.1:${(listener.address() as AddressInfo).port}`,
    received: () => Buffer.concat(received),
    silence() {
      for (const socket of webSockets) silenced.add(socket);
    },
    async stop() {
      for (const socket of sockets) socket.destroy();
      await once(listener.close(), 'close');
    },
  };
}
