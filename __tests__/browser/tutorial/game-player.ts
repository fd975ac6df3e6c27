import type { Page } from 'playwright-core';

export interface Circle {
  readonly x: number;
  readonly y: number;
}

/** The circles on the canvas. */
export interface Picture {
  readonly players: Circle[];
  readonly stars: Circle[];
  readonly rocks: Circle[];
}

interface GameWindow {
  runFrames(seconds: number): Picture;
}

/**
 * Runs in the page before the game. Seeds `Math.random`, records what the canvas draws, and holds
 * animation frames back until `runFrames` is called, so that every run plays the same game.
 */
export function takeOverPage(seed: number): void {
  Math.random = () => {
    seed = (seed * 16_807) % 2_147_483_647;
    return seed / 2_147_483_647;
  };

  const kinds: Record<string, keyof Picture> = {
    '#00bfff': 'players',
    '#ffd700': 'stars',
    '#ff6347': 'rocks',
  };
  let picture: Picture = { players: [], stars: [], rocks: [] };
  const { prototype } = CanvasRenderingContext2D;
  const { arc, clearRect } = prototype;
  prototype.clearRect = function (...rectangle) {
    picture = { players: [], stars: [], rocks: [] };
    clearRect.apply(this, rectangle);
  };
  prototype.arc = function (x, y, ...rest) {
    picture[kinds[this.fillStyle as string]].push({ x, y });
    arc.call(this, x, y, ...rest);
  };

  let now = 0;
  const waiting: FrameRequestCallback[] = [];
  window.requestAnimationFrame = (callback) => waiting.push(callback);
  (window as unknown as GameWindow).runFrames = (seconds) => {
    for (let frame = 0; frame < Math.round(seconds * 50); frame++) {
      now += 20;
      for (const callback of waiting.splice(0)) callback(now);
    }
    return picture;
  };
}

/** Runs the game at 50 frames a second, and returns its last picture. */
export function runFor(page: Page, seconds: number): Promise<Picture> {
  return page.evaluate((time) => (window as unknown as GameWindow).runFrames(time), seconds);
}

/** Holds keys down while the game runs. */
export async function hold(page: Page, keys: string[], seconds = 0.1): Promise<Picture> {
  for (const key of keys) await page.keyboard.down(key);
  const picture = await runFor(page, seconds);
  for (const key of keys) await page.keyboard.up(key);
  return picture;
}

/** Steers at the nearest star or rock until there are fewer of them. */
export async function runInto(page: Page, kind: 'stars' | 'rocks'): Promise<Picture> {
  let picture = await runFor(page, 0.02);
  for (let turn = 0; turn < 100; turn++) {
    const [player] = picture.players;
    const offsets = picture[kind].map(({ x, y }) => ({ x: x - player.x, y: y - player.y }));
    const [nearest] = offsets.sort((a, b) => Math.hypot(a.x, a.y) - Math.hypot(b.x, b.y));
    const keys: string[] = [];
    if (Math.abs(nearest.x) > 12) keys.push(nearest.x < 0 ? 'ArrowLeft' : 'ArrowRight');
    if (Math.abs(nearest.y) > 12) keys.push(nearest.y < 0 ? 'ArrowUp' : 'ArrowDown');
    picture = await hold(page, keys);
    if (picture[kind].length < offsets.length) return picture;
  }
  throw new Error(`The player chased the ${kind} for ten seconds, and none went away`);
}
