import assert from 'node:assert/strict';
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { elapsed, median, retainedBytes } from '../harness/measure.js';
import { TICK_MS } from './protocol.js';
import { openRoom } from './server.js';

/** The most bytes that a WebSocket frame from a server adds to its message. */
const FRAME_HEADER_BYTES = 10;
/** Many times the ticks that it takes to fill a socket's buffer to the limit. */
const MOST_TICKS_BEFORE_STOP = 400;

const FULL_SIZE = {
  entityCount: 2000,
  botCount: 100,
  replicaCount: 3,
  bufferLimit: 256_000,
  warmUpTicks: 20,
  ticks: 60,
};
const SMOKE_SIZE = {
  entityCount: 200,
  botCount: 4,
  replicaCount: 3,
  bufferLimit: 256_000,
  warmUpTicks: 1,
  ticks: 4,
};

/** Plays `count` ticks at the room's rate, and gives the milliseconds that each took. */
async function playInRealTime(room, count) {
  const start = performance.now();
  const durations = [];
  for (let tick = 1; tick <= count; tick++) {
    durations.push(elapsed(room.tick));
    await sleep(Math.max(0, start + tick * TICK_MS - performance.now()));
  }
  return durations;
}

export async function measureRoom({ seesNearOnly }, { smoke }) {
  const size = smoke ? SMOKE_SIZE : FULL_SIZE;
  const room = await openRoom({ ...size, seesNearOnly });
  const sentBytes = () => room.streams.reduce((sum, stream) => sum + stream.sentBytes, 0);
  await playInRealTime(room, size.warmUpTicks);
  const sentInWarmUp = sentBytes();
  const durations = await playInRealTime(room, size.ticks);
  const bytesPerTick = (sentBytes() - sentInWarmUp) / size.ticks / size.botCount;
  assert.ok(
    room.streams.every(({ isRunning, fullStates }) => isRunning && fullStates === 1),
    'A bot fell behind, so the server did less than its full work',
  );
  await room.checkAndClose();
  const lateCount = durations.filter((duration) => duration > TICK_MS).length;
  return {
    parts: {
      'median tick': { value: median(durations) },
      'worst tick': {
        value: Math.max(...durations),
        detail: `${lateCount} of ${size.ticks} over ${TICK_MS} ms`,
      },
      'sent to a client': {
        value: (bytesPerTick * (1000 / TICK_MS)) / 1000,
        unit: 'kB/s',
        detail: `${Math.round(bytesPerTick)} B a tick`,
      },
    },
  };
}

export async function measureSlowClient({ smoke }) {
  const size = smoke ? { ...SMOKE_SIZE, bufferLimit: 3000, ticks: 8 } : FULL_SIZE;
  const room = await openRoom({ ...size, seesNearOnly: false });
  const [slow, other] = room.streams;
  await playInRealTime(room, size.warmUpTicks);

  await room.bots.call('stopReading', { index: 0 });
  slow.fillSystemBuffers();
  for (let tick = 0; slow.isRunning; tick++) {
    assert.ok(tick < MOST_TICKS_BEFORE_STOP, 'The stream never stopped');
    await playInRealTime(room, 1);
  }

  const otherBefore = other.sentBytes;
  const memoryBefore = retainedBytes();
  await playInRealTime(room, size.ticks);
  const growth = retainedBytes() - memoryBefore;
  const sentToOther = other.sentBytes - otherBefore;
  assert.ok(sentToOther > size.bufferLimit, 'A client that reads was held up');

  await room.bots.call('resumeReading', { index: 0 });
  while (!slow.isRunning) await playInRealTime(room, 1);
  await playInRealTime(room, 2);
  assert.ok(slow.peakBufferedBytes <= size.bufferLimit + slow.largestPatch + FRAME_HEADER_BYTES);
  await room.checkAndClose();
  return {
    parts: {
      'most buffered': {
        value: slow.peakBufferedBytes / 1000,
        detail: `the stream stops above ${size.bufferLimit / 1000} kB`,
      },
      'growth of memory': {
        value: growth / 1000,
        detail: `${size.ticks} ticks, in which another client got ${Math.round(sentToOther / 1000)} kB`,
      },
    },
  };
}
