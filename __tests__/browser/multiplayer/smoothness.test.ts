// A browser on a busy machine drops frames, so the size of each step is checked on a simulated clock.
import { afterEach, expect, jest, test } from '@jest/globals';
import { World } from 'rx-world';
import { binaryPatches$, createReplica } from 'rx-world/sync';
import { Figure, animateFigures } from '../../../samples/multiplayer/src/client/figures';
import { Position, registry, secrets } from '../../../samples/multiplayer/src/common/components';
import { splitInput } from '../../../samples/multiplayer/src/common/movement';
import { connect, createGame, spawnPlayer } from '../../../samples/multiplayer/src/server/game';
import { InputQueue } from '../../../samples/multiplayer/src/server/input-queue';

afterEach(() => {
  jest.useRealTimers();
});

/** Delivers in order, after 100 to 130 ms. */
function createLink(): (deliver: () => void) => void {
  const waiting: (() => void)[] = [];
  let count = 0;
  return (deliver) => {
    count++;
    waiting.push(deliver);
    setTimeout(() => waiting.shift()!(), 100 + ((count * 17) % 31));
  };
}

test.each([7, 16, 40, 100])(
  'a player whose frames take %i ms crosses another screen at an even pace, despite jitter',
  (frameMs) => {
    jest.useFakeTimers();
    const [uplink, downlink] = [createLink(), createLink()];
    const server = createGame();
    const player = spawnPlayer(server, 'Ada').set(Position, { x: 20 });
    connect(player);
    setInterval(() => server.update(0.033), 33);

    let sequence = 0;
    setInterval(() => {
      for (const input of splitInput({ x: 1, y: 0, seconds: frameMs / 1000 })) {
        sequence++;
        const numbered = { ...input, sequence };
        uplink(() => player.require(InputQueue).add(numbered));
      }
    }, frameMs);

    const screen = new World();
    const replica = createReplica(screen, registry);
    animateFigures(screen);
    binaryPatches$(server, registry, { deny: secrets }).subscribe((patch) =>
      downlink(() => replica.apply(patch)),
    );
    setInterval(() => screen.update(0.016), 16);

    const drawn = () => screen.query(Figure).single().require(Figure).x;
    jest.advanceTimersByTime(1000);
    const paces = Array.from({ length: 120 }, () => {
      const before = drawn();
      jest.advanceTimersByTime(16);
      return (drawn() - before) / (280 * 0.016);
    });
    expect(Math.min(...paces)).toBeGreaterThan(0.4);
    expect(Math.max(...paces)).toBeLessThan(1.7);
  },
);
