import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { makeScratchFolder } from '../../helpers/run-command';
import { launchChromium, watchForProblems } from '../support/chromium';
import { serveFolder, type Site } from '../support/serve';
import { hold, runFor, runInto, takeOverPage, type Picture } from './game-player';
import { buildGameSteps } from './game-project';

const folder = makeScratchFolder('game-tutorial');
/** With this seed no rock is in the player's way to a star, and nothing drifts into its corner. */
const seed = 55_555;
const problems: string[] = [];
let browser: Browser | undefined;
let site: Site | undefined;
let page: Page;

async function openStep(step: number): Promise<void> {
  await page.goto(`${site!.url}step-${step}/`);
  // A loop's first frame lasts no time.
  await runFor(page, 0.02);
}

async function catchAllStars(): Promise<Picture> {
  const picture = await runInto(page, 'stars');
  return picture.stars.length > 0 ? catchAllStars() : picture;
}

const textOf = (id: string) => page.locator(`#${id}`).textContent();

function countsOf({ players, stars, rocks }: Picture) {
  return { players: players.length, stars: stars.length, rocks: rocks.length };
}

beforeAll(async () => {
  await buildGameSteps(folder);
  site = await serveFolder(join(folder, 'dist'));
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 640, height: 480 } });
  watchForProblems(page, problems);
  page.on('console', (message) => {
    if (message.type() === 'warning') problems.push(message.text());
  });
  await page.addInitScript(takeOverPage, seed);
}, 480_000);

afterEach(() => {
  expect(problems.splice(0)).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
  rmSync(folder, { recursive: true, maxRetries: 3 });
});

test('after step 1, a star moves and bounces off the walls', async () => {
  await openStep(1);
  const [moved] = (await runFor(page, 1)).stars;
  expect(moved).toEqual({ x: expect.closeTo(170), y: expect.closeTo(130) });

  const [bounced] = (await runFor(page, 5)).stars;
  expect(bounced).toEqual({ x: expect.closeTo(410, -1), y: expect.closeTo(170, -1) });
});

test('after step 2, each star and rock drifts in from a place of its own', async () => {
  await openStep(2);
  const picture = await runFor(page, 1);
  const things = [...picture.stars, ...picture.rocks];

  expect(countsOf(picture)).toEqual({ players: 1, stars: 5, rocks: 2 });
  expect(picture.players).toEqual([{ x: 300, y: 320 }]);
  expect(new Set(things.map(({ x }) => x)).size).toBe(7);
  expect(things.filter(({ y }) => y < 60 || y > 120)).toEqual([]);
});

test('after step 3, the arrow keys steer the player', async () => {
  await openStep(3);
  await hold(page, ['ArrowLeft'], 0.5);
  await hold(page, ['ArrowUp'], 1);

  const { players } = await runFor(page, 1);
  expect(players).toEqual([{ x: expect.closeTo(180), y: expect.closeTo(80) }]);
});

test('after step 4, a star vanishes when the player touches it', async () => {
  await openStep(4);
  expect(countsOf(await catchAllStars())).toEqual({ players: 1, stars: 0, rocks: 2 });
});

test('after step 5, each star is worth a point', async () => {
  await openStep(5);
  expect(await textOf('score')).toBe('Score: 0');

  await catchAllStars();
  expect(await textOf('score')).toBe('Score: 5');
});

test.each([6, 7])('after step %i, Space starts a round and a rock ends it', async (step) => {
  const empty = { players: 0, stars: 0, rocks: 0 };
  const full = { players: 1, stars: 5, rocks: 2 };
  await openStep(step);
  expect(countsOf(await runFor(page, 5))).toEqual(empty);
  expect(await textOf('message')).toBe('Press Space to start');

  expect(countsOf(await hold(page, ['Space']))).toEqual(full);
  expect(await textOf('message')).toMatch(/^Catch the gold stars/);
  await runInto(page, 'stars');
  expect(countsOf(await hold(page, ['Space'])).players).toBe(1);
  expect(await textOf('score')).toMatch(/^Score: [1-9]/);

  await runInto(page, 'rocks');
  expect(countsOf(await runFor(page, 5))).toEqual(empty);
  expect(await textOf('message')).toMatch(/^Game over/);
  expect(await textOf('score')).toMatch(/^Score: [1-9]/);

  expect(countsOf(await hold(page, ['Space']))).toEqual(full);
  expect(await textOf('score')).toBe('Score: 0');
});

test('after step 7, stars and rocks come on world time, which P pauses', async () => {
  await openStep(7);
  await hold(page, ['Space']);
  const inCorner = await hold(page, ['ArrowLeft', 'ArrowDown'], 2.4);
  expect(countsOf(inCorner)).toEqual({ players: 1, stars: 7, rocks: 2 });

  const paused = await hold(page, ['p']);
  expect(await runFor(page, 10)).toEqual(paused);
  await hold(page, ['p']);
  expect(countsOf(await runFor(page, 1.9))).toEqual({ players: 1, stars: 9, rocks: 3 });

  // By 7.5 seconds, seven stars have come, and the first of them has expired.
  expect(countsOf(await runFor(page, 3))).toEqual({ players: 1, stars: 11, rocks: 3 });
});
