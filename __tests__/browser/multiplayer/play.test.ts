import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { useSample } from '../support/use-sample';
import { startRedis, startServer, type Service } from './cluster';
import { audit, expectInSync, gather, hasStatus, seatOf } from './player';

const running: Service[] = [];
let folder: string;
let redis: Service;
let first: Service;
let second: Service;

async function keep(starting: Promise<Service>): Promise<Service> {
  const service = await starting;
  running.unshift(service);
  return service;
}

async function stopAll(): Promise<void> {
  for (const service of running.splice(0)) await service.stop();
}

const sample = useSample('multiplayer', async (built) => {
  folder = built;
  try {
    redis = await keep(startRedis());
    first = await keep(startServer(folder, redis));
    second = await keep(startServer(folder, redis));
  } catch (error) {
    await stopAll();
    throw error;
  }
  return { url: `http://${first.host}/`, close: stopAll };
});

const SMALL = { width: 480, height: 220 };

async function join(server: Service, arena: string, name: string, viewport = SMALL): Promise<Page> {
  const path = `http://${server.host}/?${new URLSearchParams({ arena, name })}`;
  const page = await sample.open({ path, viewport });
  await hasStatus(page, 'online');
  return page;
}

const namesIn = async (page: Page) => Object.keys(await expectInSync(page)).sort();

test('rooms spread over both servers, either leads to any room, and every replica equals its source', async () => {
  const ada = await join(first, 'meadow', 'Ada', { width: 960, height: 480 });
  const bo = await join(second, 'meadow', 'Bo');
  const cy = await join(first, 'meadow', 'Cy');
  const di = await join(second, 'cave', 'Di');
  const ed = await join(first, 'cave', 'Ed');

  const meadow = await seatOf(ada);
  const cave = await seatOf(di);
  expect([meadow.host, cave.host].sort()).toEqual([first.host, second.host].sort());
  const rooms = await Promise.all([bo, cy, ed].map(async (page) => (await seatOf(page)).roomId));
  expect(rooms).toEqual([meadow.roomId, meadow.roomId, cave.roomId]);

  await Promise.all([di, ed].map((page) => gather(page)));
  for (const page of [di, ed]) expect(await namesIn(page)).toEqual(['Di', 'Ed']);
  await Promise.all([di.close(), ed.close()]);

  // The replicas are compared while everyone is on the move.
  await Promise.all([ada, bo, cy].map((page) => gather(page, 2)));
  const playing = Promise.all([ada, bo, cy].map((page) => gather(page, 2)));
  await sample.screenshot(ada, 'multiplayer', { forDocs: true });
  for (const page of [ada, bo, cy]) expect(await namesIn(page)).toEqual(['Ada', 'Bo', 'Cy']);
  await playing;
});

test('a dropped player keeps its seat and its entities, and catches up on what it missed', async () => {
  const ada = await join(first, 'drop', 'Ada');
  const { host } = await seatOf(ada);
  // Bo comes and returns through the server that does not run the room.
  const bo = await join(host === first.host ? second : first, 'drop', 'Bo');
  await gather(bo);
  const seat = await seatOf(bo);
  const figures = () =>
    bo.evaluate(() => orbs.world.query(orbs.Figure).entities.map((entity) => entity.id));
  const before = await figures();

  let restoreNetwork = (): void => {};
  const restored = new Promise<void>((resolve) => (restoreNetwork = resolve));
  await bo.route('**/matchmake/**', (route) => restored.then(() => route.continue()));
  await bo.evaluate(() => orbs.connection.room.connection.close());
  await hasStatus(bo, 'reconnecting');
  await ada.waitForSelector('li.away:has-text("Bo")');
  await gather(ada, 2);
  const { points } = (await expectInSync(ada)).Bo!.Score!;

  restoreNetwork();
  await hasStatus(bo, 'online');
  const { Bo } = await expectInSync(bo);
  expect(await seatOf(bo)).toEqual(seat);
  expect(Bo!.Away).toBeUndefined();
  expect(Bo!.Score!.points).toBeGreaterThanOrEqual(Math.max(1, points));
  expect(before).toHaveLength(2);
  expect(await figures()).toEqual(before);

  await bo.reload();
  await hasStatus(bo, 'online');
  expect(await seatOf(bo)).toEqual(seat);
  for (const page of [ada, bo]) expect(await namesIn(page)).toEqual(['Ada', 'Bo']);
});

test('a replica that misses a patch asks for the full state, and is right again', async () => {
  const ada = await join(second, 'gap', 'Ada');
  const { points } = (await expectInSync(ada)).Ada!.Score!;
  // Everything is lost up to and including a patch that scores, which no later one repeats.
  await ada.evaluate(async () => {
    const { connection, world, Orb, Player, Position } = orbs;
    const { room } = connection;
    const at = world.query(Player).single().require(Position);
    const [orb] = world
      .query(Orb)
      .entities.map((entity) => entity.require(Position))
      .map(({ x, y }) => ({ x: x - at.x, y: y - at.y, far: Math.hypot(x - at.x, y - at.y) }))
      .sort((a, b) => a.far - b.far);
    await new Promise<void>((resolve) => {
      const dispatch = room.dispatchMessage;
      room.dispatchMessage = (_type, patch) => {
        if (!JSON.stringify(patch).includes('Score')) return;
        room.dispatchMessage = dispatch;
        resolve();
      };
      connection.steer({ x: orb!.x / orb!.far, y: orb!.y / orb!.far });
    });
  });
  await ada.waitForFunction(
    (points) => Number(document.querySelector('.points')?.textContent) > points,
    points,
  );
  await expectInSync(ada);
});

test('a client cannot write state, by a message or through its replica', async () => {
  const ada = await join(first, 'rules', 'Ada');
  const bo = await join(second, 'rules', 'Bo');
  const { source: before } = await audit(ada);

  const refusals = await bo.evaluate(async () => {
    const { room } = orbs.connection;
    const reasons: unknown[] = [];
    room.onMessage('refused', (reason) => reasons.push(reason));
    room.send('patch', { Score: { points: 39 } });
    for (const direction of [{ x: 50, y: 0 }, { x: NaN, y: 0 }, { x: '1', y: 0 }, null]) {
      room.send('steer', direction);
    }
    room.send('steer', { x: 1, y: 0, Score: { points: 39 } });

    for (const player of orbs.world.query(orbs.Score)) player.set(orbs.Score, { points: 39 });
    orbs.world.query(orbs.Orb).first!.destroy();
    await orbs.connection.audit();
    return reasons;
  });
  expect(refusals).toEqual([
    'There is no message called "patch".',
    ...Array<string>(5).fill('A direction is { x, y }, each from -1 to 1.'),
  ]);

  // Only Bo's own copy has changed, and a full state puts that right.
  const tampered = await audit(bo);
  expect(tampered.replica).not.toEqual(before);
  expect(tampered.source).toEqual(before);
  expect(await audit(ada)).toEqual({ source: before, replica: before });
  await bo.evaluate(() => orbs.connection.room.send('sync', undefined));
  await bo.waitForFunction(() => orbs.world.query(orbs.Orb).size === 28);
  expect((await audit(bo)).replica).toEqual(before);
});

test('one process needs no Redis; the form joins, names stay text, and the keys steer', async () => {
  const alone = await keep(startServer(folder));
  const page = await sample.open({ path: `http://${alone.host}/?name=${'n'.repeat(17)}` });
  await page.waitForSelector('#problem:has-text("16 characters")');
  await sample.screenshot(page, 'multiplayer-lobby');

  const name = '<img src=x>&lt;';
  await page.getByLabel('Your name').fill(name);
  await page.keyboard.press('Enter');
  await hasStatus(page, 'online');
  expect(await page.locator('.name').allTextContents()).toEqual([name]);
  expect(await page.locator('img').count()).toBe(0);

  const { x } = (await expectInSync(page))[name]!.Position;
  await page.keyboard.down(x < 480 ? 'ArrowRight' : 'KeyA');
  await page.waitForFunction((start) => {
    const now = orbs.world.query(orbs.Player).single().require(orbs.Position).x;
    return (start < 480 ? now - start : start - now) > 60;
  }, x);
  await expectInSync(page);
});

// This one is last, because it leaves the cluster a server short.
test('when a server stops, its players start again on another, with nothing left of the old world', async () => {
  const bo = await join(first, 'move', 'Bo');
  const [leaving, staying] =
    (await seatOf(bo)).host === first.host ? [first, second] : [second, first];
  const ada = await join(staying, 'move', 'Ada');
  const before = await seatOf(ada);
  await bo.close();

  await leaving.stop();
  await ada.waitForFunction((old) => orbs.connection.sessionId !== old, before.sessionId);
  await hasStatus(ada, 'online');
  expect(await namesIn(ada)).toEqual(['Ada']);
  expect(await ada.evaluate(() => orbs.world.size)).toBe(29);
});
