import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { Loop, World } from 'rx-world';
import type { Camera, Vector3 } from 'three';
import { runNode } from '../../helpers/run-command';
import { succeed } from '../support/build-sample';
import { useSample } from '../support/use-sample';

/** What the sample offers to the browser's console. */
declare const lab: {
  robot: { world: World; shown$: { value: World } };
  loop: Loop;
  camera: Camera;
  read(world: World, sensor: string): number[];
} & Record<'tipPosition' | 'targetPosition', (world: World) => Vector3>;

const sample = useSample('robot');

/** Opens the page with its loop stopped, so that time passes only in `run`. */
async function open(): Promise<Page> {
  const page = await sample.open();
  await page.waitForFunction(() => 'lab' in window);
  await page.evaluate(() => void lab.loop.stop());
  await run(page, 1);
  return page;
}

/** Runs frames as the loop would, at its time scale, and draws only the last. */
function run(page: Page, seconds: number): Promise<void> {
  return page.evaluate(
    (frames) => {
      const { world } = lab.robot;
      world.disableSystem('draw');
      for (let left = frames; left > 0; left--) {
        if (left === 1) world.enableSystem('draw');
        world.update(0.05 * lab.loop.timeScale);
      }
    },
    Math.round(seconds / 0.05),
  );
}

async function hold(page: Page, key: string, seconds: number): Promise<void> {
  await page.keyboard.down(key);
  await run(page, seconds);
  await page.keyboard.up(key);
}

const tip = (page: Page) => page.evaluate(() => lab.tipPosition(lab.robot.shown$.value).toArray());
const target = (page: Page) =>
  page.evaluate(() => lab.targetPosition(lab.robot.shown$.value).toArray());
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 1.7));

async function drag(page: Page, to: number[]): Promise<void> {
  const [start, end] = await page.evaluate((goal) => {
    const from = lab.targetPosition(lab.robot.world);
    return [from, from.clone().fromArray(goal)].map((point) => {
      const { x, y } = point.project(lab.camera);
      return [((1 + x) * innerWidth) / 2, ((1 - y) * innerHeight) / 2];
    });
  }, to);
  await page.mouse.move(start[0], start[1]);
  await page.mouse.down();
  await page.mouse.move(end[0], end[1], { steps: 3 });
  await page.mouse.up();
}

test('the logic passes its own tests, in Node.js', async () => {
  expect(await succeed(runNode(['.ci/samples/run.js', 'robot', 'test']))).toMatch(/pass [1-9]/);
});

test('the arm follows a dragged target, and touches a crate', async () => {
  const page = await open();
  await page.keyboard.down('Shift');
  await drag(page, [0.45, 0, 0.12]);
  await page.keyboard.up('Shift');
  await run(page, 1);
  expect(await tip(page)).toEqual(near(0.45, 0, 0.12));
  expect(await page.textContent('#status')).toBe('On target');

  await page.click('#record');
  await drag(page, [0.41, 0.2, 0.12]);
  await run(page, 1.5);
  expect(await tip(page)).toEqual(near(...(await target(page))));
  expect(await page.textContent('#contacts')).toContain('pink crate · hand');
  await drag(page, [0.5, -0.14, 0.12]);
  await run(page, 1.5);
  await sample.screenshot(page, 'robot', { forDocs: true });
});

test('keys move the target and the joints, and speed up and reset the run', async () => {
  const page = await open();
  await hold(page, 'KeyW', 0.4);
  await run(page, 1);
  expect(await tip(page)).toEqual(near(0.378, 0.12, 0.25));

  await page.keyboard.press('Equal');
  expect(await page.textContent('#speed')).toBe('2×');
  await hold(page, 'KeyE', 0.2);
  expect(await target(page)).toEqual(near(0.378, 0.12, 0.39));

  await page.keyboard.press('Backspace');
  expect(await target(page)).toEqual([0.45, 0, 0.25]);
  await page.keyboard.press('Digit4');
  await hold(page, 'KeyX', 0.1);
  await run(page, 0.5);
  expect(await page.textContent('#status')).toBe('By hand');
  expect(await page.textContent('label.selected')).toBe('4 wrist65°');
});

test('keys move the target as the camera sees it, wherever the camera is', async () => {
  const page = await open();
  /** Metres along the camera's right, and along the floor away from the camera. */
  async function movedBy(key: string): Promise<number[]> {
    await page.keyboard.press('Backspace');
    await hold(page, key, 0.3);
    return page.evaluate(() => {
      const moved = lab.targetPosition(lab.robot.world).sub({ x: 0.45, y: 0, z: 0.25 });
      const away = lab.camera.getWorldDirection(moved.clone()).setZ(0).normalize();
      return [moved.dot(away.clone().cross(lab.camera.up)), moved.dot(away)];
    });
  }
  expect(await movedBy('KeyD')).toEqual(near(0.105, 0));
  expect(await movedBy('KeyW')).toEqual(near(0, 0.105));

  await page.mouse.move(500, 400);
  await page.mouse.down();
  await page.mouse.move(300, 400);
  await page.mouse.up();
  expect(await page.evaluate(() => lab.camera.position.y)).toBeGreaterThan(1);
  expect(await movedBy('KeyD')).toEqual(near(0.105, 0));
  expect(await movedBy('KeyW')).toEqual(near(0, 0.105));
});

test('while paused, keys move the target and the arm waits', async () => {
  const page = await open();
  await page.keyboard.press('KeyP');
  expect(await page.getAttribute('#pause', 'aria-pressed')).toBe('true');
  const paused = await tip(page);
  await hold(page, 'KeyE', 0.4);
  expect(await target(page)).toEqual(near(0.45, 0, 0.39));
  expect(await tip(page)).toEqual(paused);
  expect(await page.textContent('#status')).toBe('Reaching');

  await page.click('#pause');
  await run(page, 1);
  expect(await tip(page)).toEqual(near(0.45, 0, 0.39));
});

test('a recorded run is replayed, and then the live arm is back', async () => {
  const page = await open();
  expect(await page.isDisabled('#replay')).toBe(true);
  await page.keyboard.press('KeyR');
  const start = await tip(page);
  await hold(page, 'ArrowDown', 0.5);
  const middle = await tip(page);
  await run(page, 0.5);
  await page.keyboard.press('KeyR');
  await page.click('#reset');

  await page.click('#replay');
  expect(await page.textContent('#mode')).toBe('replay');
  expect(await tip(page)).toEqual(start);
  await run(page, 0.5);
  expect(await tip(page)).toEqual(middle);
  expect(await page.locator('#joints label').count()).toBe(4);
  await sample.screenshot(page, 'robot-replay');
  await run(page, 2);
  expect(await page.textContent('#mode')).toBe('live');
  expect(await tip(page)).toEqual(near(0.45, 0, 0.25));

  // A tape of one frame is over as soon as it is shown.
  await page.keyboard.press('KeyR');
  await page.keyboard.press('KeyT');
  await run(page, 0.1);
  expect(await page.textContent('#mode')).toBe('live');
});
