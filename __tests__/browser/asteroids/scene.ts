import type { Page } from 'playwright-core';
import type { ComponentDefinition, During, Loop, States, Tag, World } from 'rx-world';

type Body = Record<'x' | 'y' | 'vx' | 'vy' | 'angle' | 'radius', number>;

declare global {
  /** What the game offers to the browser's console. */
  const asteroids: {
    world: World;
    loop: Loop;
    Body: ComponentDefinition<Body>;
    Rock: ComponentDefinition<{ size: number }>;
    Pickup: ComponentDefinition<{ power: string }>;
    During: typeof During;
    Screen: States<'playing'>;
  } & Record<'Ship' | 'Bullet' | 'Spark', Tag>;
}

export async function ready(opening: Promise<Page>): Promise<Page> {
  const page = await opening;
  await page.waitForFunction(() => 'asteroids' in window);
  return page;
}

/** Waits until an element shows exactly this text. */
export async function shows(page: Page, selector: string, text: string): Promise<void> {
  await page
    .locator(selector)
    .and(page.getByText(text, { exact: true }))
    .waitFor();
}

export function ship(page: Page): Promise<Body> {
  return page.evaluate(() => ({
    ...asteroids.world.query(asteroids.Ship).single().require(asteroids.Body),
  }));
}

/** Waits for the ship's `field` to pass a value: upwards if `sign` is 1, downwards if it is -1. */
export async function shipPasses(
  page: Page,
  field: keyof Body,
  value: number,
  sign: 1 | -1,
): Promise<void> {
  await page.waitForFunction(
    ([field, value, sign]) => {
      const body = asteroids.world.query(asteroids.Ship).first?.require(asteroids.Body);
      return body && (body[field] - value) * sign > 0;
    },
    [field, value, sign] as const,
  );
}

/** Replaces the rocks with small, still ones. The game deals its own at random. */
export async function layRocks(
  page: Page,
  ...places: (readonly [number, number])[]
): Promise<void> {
  await page.evaluate((places) => {
    const { world, Rock, Body, During, Screen } = asteroids;
    const dealt = world.query(Rock).entities;
    for (const [x, y] of places)
      world.spawn(Rock({ size: 1 }), Body({ x, y, radius: 17 }), During(Screen.playing));
    for (const rock of dealt) rock.destroy();
  }, places);
}

export async function dropOnShip(page: Page, power: string): Promise<void> {
  const { x, y } = await ship(page);
  await page.evaluate(
    ({ power, x, y }) => {
      asteroids.world.spawn(asteroids.Pickup({ power }), asteroids.Body({ x, y, radius: 22 }));
    },
    { power, x, y },
  );
  await page.locator(`#${power}`).waitFor();
}

/** Runs so many seconds of the game at once, and a little more, without drawing them. */
export async function skip(page: Page, seconds: number): Promise<void> {
  await page.evaluate((seconds) => {
    const { world, loop } = asteroids;
    world.disableSystem('stage');
    for (let frame = 0; frame <= seconds * 20; frame++) loop.step(1 / 20);
    world.enableSystem('stage');
    loop.resume();
  }, seconds);
}

export async function frames(page: Page, count: number): Promise<void> {
  const from = await page.evaluate(() => asteroids.world.time.frame);
  await page.waitForFunction((frame) => asteroids.world.time.frame >= frame, from + count);
}
