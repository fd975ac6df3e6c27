import { fork } from 'node:child_process';
import { once } from 'node:events';
import { WebSocketServer } from 'ws';
import { binaryPatches$ } from '../../dist/sync.js';
import { ClientStream } from './client-stream.js';
import { createGame } from './game.js';
import { numbersOf, registry } from './protocol.js';

/** The step that positions are rounded to. */
const PRECISION = 0.01;

function startBots() {
  const child = fork(new URL('./bots.js', import.meta.url));
  const failOnExit = (code, signal) => {
    throw new Error(`The bots' process ended early (${signal ?? code}).`);
  };
  child.on('exit', failOnExit);
  return {
    async call(command, options) {
      child.send({ command, ...options });
      await once(child, 'message');
    },
    async stop() {
      child.off('exit', failOnExit);
      child.disconnect();
      await once(child, 'exit');
    },
  };
}

/**
 * Starts a game server on loopback, and resolves when every bot has connected and sent an input.
 * The first `replicaCount` bots hold a replica.
 */
export async function openRoom({ entityCount, botCount, replicaCount, seesNearOnly, bufferLimit }) {
  const game = createGame({ entityCount, playerCount: botCount, seesNearOnly });
  const streams = [];
  const firstInputs = [];
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  server.on('connection', (socket) => {
    const player = game.players[streams.length];
    const patches$ = binaryPatches$(game.world, registry, {
      query: player.query,
      precision: { Position: PRECISION },
    });
    streams.push(new ClientStream(socket, patches$, bufferLimit));
    firstInputs.push(once(socket, 'message'));
    socket.on('message', (input) => {
      player.direction = { x: input.readInt8(0) / 127, y: input.readInt8(1) / 127 };
    });
  });
  await once(server, 'listening');
  const bots = startBots();
  await bots.call('connect', { port: server.address().port, botCount, replicaCount });
  await Promise.all(firstInputs);

  const stateFor = (player) =>
    game.visibleTo(player).map((entity) => ({ id: entity.id, numbers: numbersOf(entity) }));

  return {
    streams,
    bots,
    tick() {
      for (const stream of streams) stream.regulate();
      game.step();
    },
    /** Throws unless every bot has every byte that it was sent, and each replica equals the source. */
    async checkAndClose() {
      const expected = streams.map(({ sentBytes }, index) => ({
        sentBytes,
        entities: index < replicaCount ? stateFor(game.players[index]) : undefined,
      }));
      await bots.call('check', { expected, tolerance: PRECISION / 2 + 1e-9 });
      for (const socket of server.clients) socket.terminate();
      server.close();
      await bots.stop();
    },
  };
}
