import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { useSample } from '../support/use-sample';
import { dropOnShip, frames, layRocks, ready, ship, shipPasses, shows, skip } from './scene';

const sample = useSample('asteroids');
const SMALL = { viewport: { width: 640, height: 400 } };
const UP = -Math.PI / 2;
/** Out of harm's way, so that the wave does not end. */
const SPARE = [-550, 330] as const;

async function firstWave(page: Page): Promise<void> {
  await shows(page, '#banner', 'Wave 1');
  await skip(page, 1.5);
  expect(await page.evaluate(() => asteroids.world.query(asteroids.Rock).size)).toBe(4);
  await layRocks(page, SPARE);
}

test('the keyboard plays a game from the title to the last life, and starts another', async () => {
  const page = await ready(sample.open(SMALL));
  const { keyboard } = page;
  await shows(page, '#heading', 'Asteroids');
  await sample.screenshot(page, 'asteroids-title');
  await keyboard.press('Enter');
  await firstWave(page);

  // Three hits in a chain are worth 100, 200 and 300, and clear the wave.
  await layRocks(page, [0, -100], [0, -150], [0, -200]);
  await keyboard.down('Space');
  await shows(page, '#score', '600');
  await keyboard.up('Space');
  expect(await page.textContent('#combo')).toBe('×3');
  await shows(page, '#wave', '2');
  await skip(page, 1.5);
  expect(await page.textContent('#combo')).toBe('');
  await layRocks(page, SPARE);

  // A power's timer stands still in a pause, and runs out on world time.
  await dropOnShip(page, 'rapid');
  await keyboard.press('KeyP');
  await shows(page, '#heading', 'Paused');
  const left = () => page.getAttribute('#rapid', 'style');
  const before = await left();
  expect(before).toContain('--left');
  await frames(page, 10);
  expect(await left()).toBe(before);
  await keyboard.press('KeyP');
  await page.locator('#menu').waitFor({ state: 'hidden' });
  await skip(page, 10);
  expect(await page.isVisible('#rapid')).toBe(false);

  await keyboard.down('ArrowUp');
  await shipPasses(page, 'vy', -20, -1);
  await keyboard.up('ArrowUp');
  await keyboard.down('KeyD');
  await shipPasses(page, 'angle', UP, 1);
  await keyboard.up('KeyD');

  for (const lives of [2, 1, 0]) {
    await skip(page, 3); // A new ship's shield runs out.
    const { x, y } = await ship(page);
    await layRocks(page, [x, y], SPARE);
    await page.locator(`[aria-label="Lives: ${lives}"]`).waitFor({ state: 'attached' });
    await skip(page, 1.5);
  }
  await shows(page, '#heading', 'Game over');
  await shows(page, '#final', '900 points');
  await sample.screenshot(page, 'asteroids-over');

  await page.getByRole('button', { name: 'Play again' }).click();
  await shows(page, '#lives', '▲▲▲');
  expect(await page.textContent('#score')).toBe('0');
  await page.reload();
  await page.waitForFunction(() => 'asteroids' in window);
  expect(await page.textContent('#best')).toBe('900');
});

test('a pause keeps the time scale, and no time passes in it whatever the scale', async () => {
  const page = await ready(sample.open(SMALL));
  const elapsed = () => page.evaluate(() => asteroids.world.time.elapsed);
  const timeScale = () => page.evaluate(() => asteroids.loop.timeScale);
  await page.evaluate(() => void (asteroids.loop.timeScale = 0.2));
  await page.keyboard.press('Enter');
  await page.keyboard.press('KeyP');
  await shows(page, '#heading', 'Paused');
  expect(await timeScale()).toBe(0.2);

  const before = await elapsed();
  await page.evaluate(() => void (asteroids.loop.timeScale = 0.5));
  await frames(page, 3);
  expect(await elapsed()).toBe(before);

  await page.keyboard.press('KeyP');
  await frames(page, 3);
  expect(await elapsed()).toBeGreaterThan(before);
  expect(await timeScale()).toBe(0.5);
});

test('two thumbs steer and fire at once, and a tap pauses', async () => {
  const page = await ready(sample.open({ ...SMALL, hasTouch: true, isMobile: true }));
  await page.tap('#play');
  await firstWave(page);

  const screen = await page.context().newCDPSession(page);
  const touch = (
    type: 'touchStart' | 'touchMove' | 'touchEnd',
    ...touchPoints: { id: number; x: number; y: number }[]
  ) => screen.send('Input.dispatchTouchEvent', { type, touchPoints });
  const fire = (await page.locator('#fire').boundingBox())!;
  const leftThumb = { id: 0, x: 170, y: 280 };
  await touch('touchStart', { ...leftThumb, x: 110 });
  await touch('touchMove', leftThumb);
  await touch('touchStart', leftThumb, { id: 1, x: fire.x + 50, y: fire.y + 50 });
  await shipPasses(page, 'angle', -0.01, 1);
  await shipPasses(page, 'vx', 30, 1);
  await page.waitForFunction(() => asteroids.world.query(asteroids.Bullet).size > 0);
  expect((await ship(page)).angle).toBeCloseTo(0);
  await sample.screenshot(page, 'asteroids-touch');

  await touch('touchEnd');
  await page.waitForFunction(() => asteroids.world.query(asteroids.Bullet).size === 0);
  await page.tap('#pause');
  await shows(page, '#heading', 'Paused');
});

test('a pad starts, steers, fires, pauses and resumes', async () => {
  // Chromium cannot be sent pad events, so the page is given a pad to poll.
  const initScript = (): void => {
    const buttons = Array.from({ length: 17 }, () => ({
      pressed: false,
      touched: false,
      value: 0,
    }));
    const pad = {
      id: 'Pad',
      index: 0,
      connected: true,
      mapping: 'standard',
      axes: [0, 0, 0, 0],
      buttons,
    };
    navigator.getGamepads = () => [pad as unknown as Gamepad];
  };
  const page = await ready(sample.open({ ...SMALL, initScript }));
  const press = async (index: number): Promise<void> => {
    for (const value of [1, 0]) {
      await page.evaluate(
        ([index, value]) =>
          void Object.assign(navigator.getGamepads()[0]!.buttons[index], {
            value,
            pressed: value > 0,
          }),
        [index, value],
      );
      await frames(page, 2);
    }
  };
  const [A, START] = [0, 9];

  await press(START);
  await firstWave(page);
  await layRocks(page, [0, -150], SPARE);
  await press(A);
  await shows(page, '#score', '100');
  await page.evaluate(() => void Object.assign(navigator.getGamepads()[0]!.axes, [-1, 0]));
  await shipPasses(page, 'vx', -30, -1);
  await press(START);
  await shows(page, '#heading', 'Paused');
  await press(START);
  expect(await page.isVisible('#menu')).toBe(false);
});

test('a fight splits rocks, throws sparks and is drawn', async () => {
  const page = await ready(sample.open(SMALL));
  await page.click('#play');
  await firstWave(page);
  for (const power of ['shield', 'spread', 'rapid']) await dropOnShip(page, power);
  await page.keyboard.down('Space');
  await page.keyboard.down('ArrowRight');

  const fight = await page.evaluate(() => {
    const { world, loop, Rock, Body, Spark } = asteroids;
    // Frames are stepped from here, and only the last is drawn, so that any machine sees as many.
    loop.pause();
    world.disableSystem('stage');
    for (let i = 0; i < 12; i++) {
      const reach = 240 + (i % 3) * 110;
      const place = { x: Math.cos(i * 0.52) * reach * 1.15, y: Math.sin(i * 0.52) * reach * 0.7 };
      world.spawn(Rock({ size: 3 }), Body({ ...place, radius: 60 }));
    }
    for (let i = 0; i < 75; i++) loop.step(1 / 60);
    world.enableSystem('stage');
    const sizes = world.query(Rock).entities.map((rock) => rock.require(Rock).size);
    return { sizes, sparks: world.query(Spark).size };
  });
  expect(Math.min(...fight.sizes)).toBeLessThan(3);
  expect(fight.sparks).toBeGreaterThan(100);

  await page.setViewportSize({ width: 1120, height: 700 });
  const brightPixels = await page.evaluate(() => {
    asteroids.loop.step(0);
    const context = new OffscreenCanvas(1120, 700).getContext('2d')!;
    context.drawImage(document.querySelector('canvas')!, 0, 0);
    const { data } = context.getImageData(0, 0, 1120, 700);
    return data.filter((value, i) => i % 4 === 0 && value > 200).length;
  });
  expect(brightPixels).toBeGreaterThan(2000);
  await sample.screenshot(page, 'asteroids', { forDocs: true });
});
