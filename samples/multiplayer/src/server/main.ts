import { Server } from '@colyseus/core';
import { RedisDriver } from '@colyseus/redis-driver';
import { RedisPresence } from '@colyseus/redis-presence';
import { WebSocketTransport } from '@colyseus/ws-transport';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { z } from 'zod';
import { ROOM_TYPE } from '../common/protocol';
import { OrbRoom } from './orb-room';

const settings = z
  .object({
    HOST: z.string().min(1).default('127.0.0.1'),
    PORT: z.coerce.number().int().min(1).max(65535).default(2567),
    REDIS_URL: z.url({ protocol: /^rediss?$/ }).optional(),
    PUBLIC_ADDRESS: z.string().min(1).optional(),
  })
  .safeParse(process.env);
if (settings.error) {
  console.error(`Cannot start the server:\n${z.prettifyError(settings.error)}`);
  process.exit(1);
}
const { HOST, PORT, REDIS_URL, PUBLIC_ADDRESS = `${HOST}:${PORT}` } = settings.data;

// With Redis, any process can seat a player in any room. The player then connects straight to the
// process that runs the room, at its public address. Worlds never pass through Redis.
const cluster = REDIS_URL && {
  presence: new RedisPresence(REDIS_URL),
  driver: new RedisDriver(REDIS_URL),
  publicAddress: PUBLIC_ADDRESS,
};

const pages = createServer(sirv(fileURLToPath(new URL('../../dist', import.meta.url))));
// A player can return to a seat only after the pings have found the old socket dead.
const server = new Server({
  transport: new WebSocketTransport({ server: pages, pingInterval: 1000, pingMaxRetries: 4 }),
  greet: false,
  ...cluster,
});
server.define(ROOM_TYPE, OrbRoom).filterBy(['arena']);
await server.listen(PORT, HOST);
console.log(`Orbs is at http://${HOST}:${PORT}/`);
