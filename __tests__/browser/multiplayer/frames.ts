import type { Page } from 'playwright-core';

/** One player in one frame of a page. */
export interface Frame {
  /** Whether a key is down, by the page's own events. */
  readonly isKeyDown: boolean;
  readonly seconds: number;
  /** The x at which the figure is drawn. */
  readonly drawn: number;
  /** The x of its `Position`. */
  readonly position: number;
}

/** Records a player in each frame from now on. The function that it returns reads the record. */
export async function recordFrames(page: Page, name: string): Promise<() => Promise<Frame[]>> {
  const record = await page.evaluateHandle(async (name) => {
    const { world, Player, Figure, Position } = orbs;
    const player = world.query(Player).entities.find((one) => one.require(Player).name === name)!;
    const frames: Frame[] = [];
    let isKeyDown = false;
    addEventListener('keydown', () => (isKeyDown = true));
    addEventListener('keyup', () => (isKeyDown = false));
    await new Promise<void>((resolve) => {
      const recordFrame = (_world: unknown, seconds: number): void => {
        const drawn = player.require(Figure).x;
        frames.push({ isKeyDown, seconds, drawn, position: player.require(Position).x });
        resolve();
      };
      world.addSystem(recordFrame, { phase: 'render' });
    });
    return frames;
  }, name);
  return () => record.jsonValue();
}

/** Each frame after the first, with how far the figure moved in it towards `sign`. */
export const withSteps = (frames: Frame[], sign: number) =>
  frames.slice(1).map((frame, index) => ({
    ...frame,
    step: (frame.drawn - frames[index]!.drawn) * sign + 0,
  }));
