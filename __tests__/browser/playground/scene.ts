import type { Page } from 'playwright-core';
import type {
  ComponentType,
  Entity,
  EventDefinition,
  events$,
  state$,
  StateSet,
  World,
} from 'rx-world';
import type { SceneObject, Transform } from 'rx-world/three';
import type { Camera, Scene, WebGLRenderer } from 'three';

export type Point = Record<'x' | 'y' | 'z', number>;
type Kind = 'Crate' | 'Firefly' | 'Gem' | 'Platform' | 'Player' | 'Terrain';

declare global {
  /** What the sample offers to the browser's console. */
  const playground: {
    world: World;
    three(): { gl: WebGLRenderer; scene: Scene; camera: Camera; setFrameloop(mode: 'never'): void };
    events$: typeof events$;
    state$: typeof state$;
    Collided: EventDefinition<{ other: Entity }>;
    Gait: StateSet;
    Body: ComponentType<{ rigid: { setTranslation(to: Point, wake: boolean): void } }>;
    SceneObject: typeof SceneObject;
    Transform: typeof Transform;
  } & Record<Kind, ComponentType<object>>;
}

/** Stops the sample's own loop, so that time passes only in `step`. */
export async function stopped(opening: Promise<Page>): Promise<Page> {
  const page = await opening;
  await page.waitForFunction(() => 'playground' in window && playground.world.time.frame > 0);
  await page.evaluate(() => playground.three().setFrameloop('never'));
  await step(page, 0.5);
  return page;
}

export function step(page: Page, seconds: number): Promise<void> {
  return page.evaluate(
    (frames) => {
      for (let i = 0; i < frames; i++) playground.world.update(1 / 60);
      playground.three().scene.updateMatrixWorld();
      playground.three().camera.updateMatrixWorld();
    },
    Math.round(seconds * 60),
  );
}

/** Draws one frame, and gives the number of triangles in it. */
export function draw(page: Page): Promise<number> {
  return page.evaluate(() => {
    const { gl, scene, camera } = playground.three();
    gl.render(scene, camera);
    return gl.info.render.triangles;
  });
}

export async function hold(page: Page, keys: string[], seconds: number): Promise<void> {
  for (const key of keys) await page.keyboard.down(key);
  await step(page, seconds);
  for (const key of keys) await page.keyboard.up(key);
}

/** Where the newest entity of a kind is. */
export function where(page: Page, kind: Kind = 'Player'): Promise<Point> {
  return page.evaluate((kind) => {
    const { world, Transform } = playground;
    const { x, y, z } = world.query(playground[kind]).entities.at(-1)!.require(Transform);
    return { x, y, z };
  }, kind);
}

/** Puts the player's feet just above a point, and lets it settle. */
export async function standAt(page: Page, x: number, y: number, z: number): Promise<void> {
  await page.evaluate(
    (to) => {
      const { world, Player, Body } = playground;
      world.query(Player).single().require(Body).rigid.setTranslation(to, true);
    },
    { x, y: y + 0.9, z },
  );
  await step(page, 0.3);
}

/** The pixel at which a point is seen. */
export function pixelOf(page: Page, point: Point): Promise<[number, number]> {
  return page.evaluate((point): [number, number] => {
    const { camera } = playground.three();
    const { x, y } = camera.position.clone().copy(point).project(camera);
    return [((x + 1) / 2) * innerWidth, ((1 - y) / 2) * innerHeight];
  }, point);
}

/** The camera's angle around the player after one more frame. At 0 it looks along -z. */
export async function cameraYaw(page: Page): Promise<number> {
  await step(page, 1 / 60);
  return page.evaluate(() => {
    const { camera } = playground.three();
    const { x, z } = camera.getWorldDirection(camera.position.clone());
    return Math.atan2(-x, -z);
  });
}

/**
 * Gives a function that sends a touch event with the fingers that are down. The events are stamped
 * 20 ms apart, so that a gesture is quick on any machine.
 */
export async function fingersOn(page: Page) {
  const session = await page.context().newCDPSession(page);
  let timestamp = Date.now() / 1000;
  return async (
    type: 'touchStart' | 'touchMove' | 'touchEnd',
    ...touchPoints: Record<'id' | 'x' | 'y', number>[]
  ): Promise<void> => {
    timestamp += 0.02;
    await session.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp });
    // Chromium delivers a move with its next frame.
    await page.evaluate(() => new Promise(requestAnimationFrame));
  };
}
