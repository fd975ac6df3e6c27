// The process that runs the bots. The server calls `commands` over IPC, and a failed check ends the process.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setInterval } from 'node:timers';
import { WebSocket } from 'ws';
import { World } from '../../dist/index.js';
import { createReplica } from '../../dist/sync.js';
import { randomIntegers } from '../support/data.js';
import { TICK_MS, numbersOf, registry } from './protocol.js';

/** A bot turns about once in this many inputs. */
const INPUTS_PER_TURN = 10;

const random = randomIntegers();
const randomDirection = () => Int8Array.of(random(255) - 127, random(255) - 127);
const bots = [];

async function connectBot(port, { hasReplica }) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`);
  const world = hasReplica ? new World() : undefined;
  const replica = world && createReplica(world, registry);
  const bot = { socket, world, replica, receivedBytes: 0, direction: randomDirection() };
  socket.on('message', (patch, isBinary) => {
    if (!isBinary) return;
    bot.receivedBytes += patch.length;
    if (replica) assert.ok(replica.apply(patch));
  });
  await once(socket, 'open');
  return bot;
}

function sendInputs() {
  for (const bot of bots) {
    if (random(INPUTS_PER_TURN) === 0) bot.direction = randomDirection();
    bot.socket.send(bot.direction);
  }
}

function checkReplica({ world, replica }, entities, tolerance) {
  assert.equal(world.size, entities.length);
  for (const { id, numbers } of entities) {
    const received = numbersOf(replica.entityOf(id));
    const isEqual = numbers.every((value, i) => Math.abs(received[i] - value) <= tolerance);
    assert.ok(isEqual, `Entity ${id} has ${received}, not ${numbers}`);
  }
}

const commands = {
  /** Bots connect in turn, so that both processes number them alike. */
  async connect({ port, botCount, replicaCount }) {
    for (let i = 0; i < botCount; i++) {
      bots.push(await connectBot(port, { hasReplica: i < replicaCount }));
    }
    sendInputs();
    setInterval(sendInputs, TICK_MS);
  },
  stopReading: ({ index }) => bots[index].socket.pause(),
  resumeReading: ({ index }) => bots[index].socket.resume(),
  async check({ expected, tolerance }) {
    for (const [index, { sentBytes, entities }] of expected.entries()) {
      const bot = bots[index];
      while (bot.receivedBytes < sentBytes) await once(bot.socket, 'message');
      assert.equal(bot.receivedBytes, sentBytes);
      if (bot.replica) checkReplica(bot, entities, tolerance);
    }
  },
};

process.on('message', async ({ command, ...options }) => {
  await commands[command](options);
  process.send('done');
});
process.on('disconnect', () => process.exit());
