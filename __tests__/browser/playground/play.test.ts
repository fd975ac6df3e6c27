import { expect, test } from '@jest/globals';
import type { InstancedMesh, Mesh, MeshLambertMaterial } from 'three';
import { useSample, type OpenOptions } from '../support/use-sample';
import { cameraYaw, draw, fingersOn, hold, pixelOf, standAt, step, stopped, where } from './scene';

const sample = useSample('playground');
const small = { path: '?quality=low', viewport: { width: 480, height: 320 } };
const open = (options?: OpenOptions) => stopped(sample.open({ ...small, ...options }));
const phone = { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true };
/** How high the player's middle is above its feet. */
const MIDDLE = 0.83;

test('the frame callback drives the world, and keys walk, run and jump through the gaits', async () => {
  const running = await sample.open(small);
  await running.waitForFunction(
    () => 'playground' in window && playground.world.time.fixedSteps > 5,
  );
  const page = await stopped(Promise.resolve(running));
  const gaits = await page.evaluateHandle(() => {
    const log: unknown[] = [];
    const { world, Player, Gait, state$ } = playground;
    state$(world.query(Player).single(), Gait).subscribe((gait) => log.push(gait));
    return log;
  });

  await page.keyboard.down('KeyW');
  await step(page, 1);
  const walked = await where(page);
  expect(5 - walked.z).toBeCloseTo(3, 0);
  await hold(page, ['Shift'], 1);
  expect(walked.z - (await where(page)).z).toBeCloseTo(6.3, 0);
  await page.keyboard.up('KeyW');
  await step(page, 1);

  await page.keyboard.press('Space');
  await step(page, 0.2);
  await page.locator('#gait', { hasText: 'jump' }).waitFor();
  await page.keyboard.press('Space'); // There is no second jump in the air.
  await step(page, 0.15);
  expect((await where(page)).y - MIDDLE).toBeCloseTo(1.6, 0);
  const armAngle = await page.evaluate(
    () => playground.three().scene.getObjectByName('arm1')!.rotation.z,
  );
  expect(armAngle).toBeGreaterThan(1.5);
  await step(page, 1);
  expect(await gaits.jsonValue()).toEqual([
    'idle',
    'walk',
    'run',
    'walk',
    'idle',
    'jump',
    'fall',
    'idle',
  ]);

  // After a quarter turn of the camera to the right, forwards is +x.
  await hold(page, ['KeyE'], Math.PI / 2 / 2.2);
  const before = await where(page);
  await hold(page, ['ArrowUp'], 1);
  expect((await where(page)).x - before.x).toBeCloseTo(3, 0);
});

test('the player climbs stairs and ramps but not the crag, collects gems, and returns from the sea', async () => {
  const page = await open();
  for (const [x, gems] of [
    [-2.5, 1],
    [-6.5, 2],
  ]) {
    await standAt(page, x, 0, 1.6);
    await hold(page, ['KeyW'], 3.2);
    await step(page, 0.3);
    expect((await where(page)).y - MIDDLE).toBeCloseTo(2, 1);
    await page.getByText(`Gems ${gems}/5`).waitFor();
  }

  await standAt(page, -3.8, 0, -11.5);
  await hold(page, ['KeyA'], 0.8);
  expect((await where(page)).y - MIDDLE).toBeLessThan(0.5);

  await standAt(page, -5.4, 3.4, -11.5);
  await step(page, 2);
  expect((await where(page)).y - MIDDLE).toBeLessThan(0.1);

  await standAt(page, 25, 0, 0);
  await step(page, 1.5);
  expect(await where(page)).toMatchObject({ x: expect.closeTo(0, 0), z: expect.closeTo(5, 0) });
});

test('the platform carries a player who stands still, there and back', async () => {
  const page = await open();
  await standAt(page, (await where(page, 'Platform')).x + 0.3, 2, -6.2);
  const offset = (await where(page)).x - (await where(page, 'Platform')).x;
  const places: number[] = [];
  for (let second = 0; second < 8; second++) {
    await step(page, 1);
    const [player, platform] = [await where(page), await where(page, 'Platform')];
    expect(Math.abs(player.x - platform.x - offset)).toBeLessThan(0.02);
    expect(player.y - MIDDLE).toBeCloseTo(2, 1);
    places.push(player.x);
  }
  expect(Math.max(...places) - Math.min(...places)).toBeGreaterThan(4);
});

test('a pad moves the player and makes it jump', async () => {
  const page = await open();
  await page.evaluate(() => {
    const buttons = [{ pressed: true, touched: true, value: 1 }];
    const pad = {
      id: 'Pad',
      index: 0,
      connected: true,
      mapping: 'standard',
      axes: [1, 0, 0, 0],
      buttons,
    };
    navigator.getGamepads = () => [pad as unknown as Gamepad];
  });
  await step(page, 0.4);
  const byPad = await where(page);
  expect(byPad.x).toBeGreaterThan(0.5);
  expect(byPad.y - MIDDLE).toBeGreaterThan(1);
});

test('a desktop has no touch controls, and a drag with either button looks around', async () => {
  const page = await open();
  expect([await page.isVisible('#stick'), await page.isVisible('#jump')]).toEqual([false, false]);
  for (const [button, yaw] of [
    ['left', -0.6],
    ['right', -1.2],
  ] as const) {
    await page.mouse.move(200, 280);
    await page.mouse.down({ button });
    await page.mouse.move(300, 280);
    await page.mouse.up({ button });
    expect(await cameraYaw(page)).toBeCloseTo(yaw);
  }
});

test('on a phone a swipe looks around, also beside a finger on the stick, and only a tap drops a crate', async () => {
  const page = await open(phone);
  const touch = await fingersOn(page);
  await touch('touchStart', { id: 0, x: 150, y: 560 });
  await touch('touchMove', { id: 0, x: 250, y: 560 });
  await touch('touchEnd');
  expect(await cameraYaw(page)).toBeCloseTo(-0.6);
  expect(await page.textContent('#crates')).toBe('Crates 7');

  const onStick = { id: 0, x: 90, y: 620 };
  await touch('touchStart', { id: 0, x: 66, y: 634 });
  await touch('touchMove', onStick);
  expect(await cameraYaw(page)).toBeCloseTo(-0.6);
  await touch('touchStart', onStick, { id: 1, x: 300, y: 200 });
  await touch('touchMove', onStick, { id: 1, x: 200, y: 200 });
  expect(await cameraYaw(page)).toBeCloseTo(0);
  await step(page, 0.3);
  await page.locator('#gait', { hasText: 'walk' }).waitFor();
  await draw(page);
  await sample.screenshot(page, 'playground-phone');
  await touch('touchEnd');

  await touch('touchStart', { id: 0, x: 200, y: 560 });
  await touch('touchEnd');
  await step(page, 0.05);
  await page.getByText('Crates 8').waitFor();
});

test('on a phone the stick moves the player, and the button makes it jump', async () => {
  const page = await open(phone);
  const touch = await fingersOn(page);
  await standAt(page, 0, 0, 7);
  await touch('touchStart', { id: 0, x: 66, y: 634 });
  await touch('touchMove', { id: 0, x: 5, y: 634 });
  await step(page, 0.6);
  expect((await where(page)).x).toBeLessThan(-2.5);
  await page.locator('#gait', { hasText: 'run' }).waitFor();
  await touch('touchEnd');
  await page.tap('#jump');
  await step(page, 0.3);
  expect((await where(page)).y - MIDDLE).toBeGreaterThan(1);
  await step(page, 1.5);
  await page.locator('#gait', { hasText: 'idle' }).waitFor();
});

test('crates are hovered, knocked, dropped and pushed, and glow when they land', async () => {
  const page = await open();
  const crate = await page.evaluateHandle(() => {
    const { world, Crate, Terrain, SceneObject, Collided, events$ } = playground;
    const entity = world.query(Crate).entities.at(-1)!;
    const beams = entity.require(SceneObject).object.getObjectByName('beams') as Mesh;
    const seen = { beams, glows: [] as number[], treeSearches: 0 };
    events$(world, Collided).subscribe(({ target, data }) => {
      if (target === entity && data.other.has(Terrain))
        seen.glows.push((entity.require(Crate) as { glow: number }).glow);
    });
    const tree = (
      beams.geometry as unknown as { boundsTree: { raycast(...args: unknown[]): unknown } }
    ).boundsTree;
    const raycast = tree.raycast.bind(tree);
    tree.raycast = (...args) => (seen.treeSearches++, raycast(...args));
    return seen;
  });

  await standAt(page, -2.5, 0, 4);
  await hold(page, ['KeyA'], 1);
  await step(page, 1);
  const pushed = await where(page, 'Crate');
  expect(pushed.x).toBeLessThan(-5);

  await crate.evaluate(({ glows }) => void glows.splice(0));
  await page.mouse.move(...(await pixelOf(page, pushed)));
  await page.waitForFunction(
    ({ beams }) => (beams.material as MeshLambertMaterial).color.getHex() === 0xffffff,
    crate,
  );
  await page.mouse.down();
  await page.mouse.up();
  await step(page, 0.3);
  expect((await where(page, 'Crate')).y).toBeGreaterThan(1.2);
  expect(await crate.evaluate(({ glows }) => glows)).toEqual([]);
  await step(page, 2);
  expect(await crate.evaluate(({ glows }) => glows[0])).toBe(1);
  expect(await crate.evaluate(({ treeSearches }) => treeSearches)).toBeGreaterThan(0);
  expect(await page.textContent('#crates')).toBe('Crates 7');

  await page.mouse.click(...(await pixelOf(page, { x: -2, y: 0, z: 5 })));
  await step(page, 2);
  await page.getByText('Crates 8').waitFor();
  expect(await where(page, 'Crate')).toEqual({
    x: expect.closeTo(-2, 0),
    y: expect.closeTo(0.45, 1),
    z: expect.closeTo(5, 0),
  });
});

test('the swarm is one moving mesh, which the quality switch resizes', async () => {
  const page = await stopped(sample.open({ viewport: { width: 880, height: 500 } }));
  const swarm = () =>
    page.evaluate(() => {
      const mesh = playground.three().scene.getObjectByName('swarm') as InstancedMesh;
      return { count: mesh.count, x: mesh.instanceMatrix.array[12] };
    });
  const before = await swarm();
  await hold(page, ['KeyW'], 0.9);
  expect(before.count).toBe(3000);
  expect((await swarm()).x).not.toBe(before.x);
  const triangles = await draw(page);
  await sample.screenshot(page, 'playground', { forDocs: true });

  await page.getByText('Quality: high').click();
  await page.getByText('Fireflies 300', { exact: true }).waitFor();
  await step(page, 0.05);
  expect((await swarm()).count).toBe(300);
  expect(triangles - (await draw(page))).toBeGreaterThanOrEqual(2700 * 4);
  await page.getByText('Quality: low').click();
  await page.getByText('Fireflies 3000').waitFor();
});
