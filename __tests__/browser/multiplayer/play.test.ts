import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { useSample } from '../support/use-sample';
import { startRedis, startServer, type Service } from './cluster';
import { recordFrames, withSteps } from './frames';
import { audit, expectInSync, findTreasure, gather, hasStatus, seatOf } from './player';
import { startRelay } from './relay';

const running: Service[] = [];
let first: Service;
let second: Service;
/** A server without Redis. */
let alone: Service;

async function keep<T extends Service>(starting: Promise<T>): Promise<T> {
  const service = await starting;
  running.unshift(service);
  return service;
}

async function stopAll(): Promise<void> {
  for (const service of running.splice(0)) await service.stop();
}

const sample = useSample('multiplayer', async (folder) => {
  try {
    const redis = await keep(startRedis());
    first = await keep(startServer(folder, redis));
    second = await keep(startServer(folder, redis));
    alone = await keep(startServer(folder));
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

  // Each replica is compared while the other players are on the move.
  for (const page of [ada, bo, cy]) {
    const others = [ada, bo, cy].filter((other) => other !== page);
    const [names] = await Promise.all([namesIn(page), ...others.map((other) => gather(other))]);
    expect(names).toEqual(['Ada', 'Bo', 'Cy']);
  }
  const playing = Promise.all([ada, bo, cy].map((page) => gather(page)));
  await sample.screenshot(ada, 'multiplayer', { forDocs: true });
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
  await gather(bo);
  for (const page of [ada, bo]) expect(await namesIn(page)).toEqual(['Ada', 'Bo']);
});

test('a replica that misses a patch asks for the full state, and is right again', async () => {
  const ada = await join(second, 'gap', 'Ada');
  const { x } = (await expectInSync(ada)).Ada!.Position;
  // The patches that move the player and acknowledge the input are lost, and no later one repeats them.
  await ada.evaluate(async (x) => {
    const { connection } = orbs;
    const { room } = connection;
    const dispatch = room.dispatchMessage;
    connection.move({ x: x < 480 ? 1 : -1, y: 0, seconds: 0.1 });
    await new Promise<void>((resolve) => {
      let lost = 0;
      room.dispatchMessage = () => {
        lost++;
        if (lost < 10) return;
        room.dispatchMessage = dispatch;
        resolve();
      };
    });
  }, x);
  expect(Math.abs((await expectInSync(ada)).Ada!.Position.x - x)).toBeCloseTo(28, 1);
});

test('a client cannot write state, by a message or through its replica', async () => {
  const ada = await join(first, 'rules', 'Ada');
  const bo = await join(second, 'rules', 'Bo');
  const { source: seenByAda } = await audit(ada);
  const { source: before } = await audit(bo);

  const refusals = await bo.evaluate(async () => {
    const { room } = orbs.connection;
    const reasons: unknown[] = [];
    room.onMessage('refused', (reason) => reasons.push(reason));
    room.send('patch', { Score: { points: 39 } });
    const input = { sequence: 1, x: 1, y: 0, seconds: 0.1 };
    const faults = [
      { x: 50 },
      { x: NaN },
      { x: '1' },
      { seconds: 9 },
      { seconds: -1 },
      { sequence: 0.5 },
      { Score: {} },
    ];
    for (const fault of faults) room.send('input', { ...input, ...fault });
    room.send('input', null);

    for (const player of orbs.world.query(orbs.Score)) player.set(orbs.Score, { points: 39 });
    orbs.world.query(orbs.Orb).first!.destroy();
    await orbs.connection.audit();
    return reasons;
  });
  expect(refusals).toEqual([
    'There is no message called "patch".',
    ...Array<string>(8).fill('An input is { sequence, x, y, seconds }, each within its range.'),
  ]);

  // Only Bo's own copy has changed, and a full state puts that right.
  const tampered = await audit(bo);
  expect(tampered.replica).not.toEqual(before);
  expect(tampered.source).toEqual(before);
  expect(await audit(ada)).toEqual({ source: seenByAda, replica: seenByAda });
  await bo.evaluate(() => orbs.connection.room.send('sync', undefined));
  await bo.waitForFunction(() => orbs.world.query(orbs.Orb).size === 28);
  expect((await audit(bo)).replica).toEqual(before);
});

test('one process needs no Redis; the form joins, names stay text, and the keys steer', async () => {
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
  await page.keyboard.up(x < 480 ? 'ArrowRight' : 'KeyA');
  await expectInSync(page);
});

test('on a phone, the arena fills the screen and a drag steers', async () => {
  const viewport = { width: 390, height: 720 };
  const path = `http://${alone.host}/?arena=phone&name=Ada`;
  const page = await sample.open({ path, viewport, hasTouch: true, isMobile: true });
  await hasStatus(page, 'online');
  expect((await page.locator('canvas').boundingBox())!.width).toBeGreaterThan(330);

  // Down the upright screen is along the arena's x.
  const start = (await expectInSync(page)).Ada!.Position;
  const sign = start.x < 480 ? 1 : -1;
  const device = await page.context().newCDPSession(page);
  const touch = (
    type: 'touchStart' | 'touchMove' | 'touchEnd',
    ...touchPoints: { x: number; y: number }[]
  ) => device.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', { x: 200, y: 300 });
  await touch('touchMove', { x: 200, y: 300 + 80 * sign });
  await page.waitForFunction(
    (x) => Math.abs(orbs.world.query(orbs.Player).single().require(orbs.Position).x - x) > 100,
    start.x,
  );
  await sample.screenshot(page, 'multiplayer-phone');
  await touch('touchEnd');
  const end = (await expectInSync(page)).Ada!.Position;
  expect([Math.sign(end.x - start.x), end.y]).toEqual([sign, start.y]);
});

test('with latency and jitter, a figure follows its keys at once, and glides on other screens', async () => {
  const relay = await keep(startRelay(alone));
  const [ada, bo] = await Promise.all([join(relay, 'lag', 'Ada'), join(relay, 'lag', 'Bo')]);
  await bo.waitForSelector('li:has-text("Ada")');
  const start = (await expectInSync(ada)).Ada!.Position.x;
  const [key, sign] = start < 480 ? ['ArrowRight', 1] : ['ArrowLeft', -1];
  const ownFrames = await recordFrames(ada, 'Ada');
  const remoteFrames = await recordFrames(bo, 'Ada');

  await ada.keyboard.press(key, { delay: 700 });
  const end = (await expectInSync(ada)).Ada!.Position.x;
  await bo.waitForFunction(
    (x) => orbs.world.query(orbs.Figure).entities.some((one) => one.require(orbs.Figure).x === x),
    end,
  );
  expect((await expectInSync(bo)).Ada!.Position.x).toBe(end);

  // The figure moves at full speed in exactly the frames in which the key is down, whatever patches come.
  const own = withSteps(await ownFrames(), sign);
  const atWall = (x: number) => x === 18 || x === 942;
  expect(own.filter((frame) => frame.isKeyDown).length).toBeGreaterThan(1);
  for (const { isKeyDown, step, seconds, drawn } of own) {
    if (!isKeyDown) expect(step).toBe(0);
    else if (!atWall(drawn)) expect(step).toBeCloseTo(280 * seconds, 0);
  }
  expect(own.at(-1)!.drawn).toBe(end);

  // The other screen never steps back, and draws the figure between the positions that it was sent.
  const remote = withSteps(await remoteFrames(), sign);
  const sent = new Set(remote.map((frame) => frame.position));
  const between = remote.filter((frame) => !sent.has(frame.drawn));
  expect(remote.filter((frame) => frame.step < 0)).toEqual([]);
  expect(between.length).toBeGreaterThan(remote.filter((frame) => frame.step > 0).length / 2);
});

test("a player's treasure never reaches another player, and a silent link is noticed and replaced", async () => {
  const relay = await keep(startRelay(alone));
  const [ada, bo] = await Promise.all([join(alone, 'secret', 'Ada'), join(relay, 'secret', 'Bo')]);
  const buried = (await expectInSync(ada)).Ada!.Treasure!;
  const seat = await seatOf(bo);

  relay.silence();
  const noticed = bo.waitForSelector('#status:text("reconnecting")', { timeout: 8000 });
  await Promise.all([noticed, findTreasure(ada)]);
  await hasStatus(bo, 'online');
  expect(await seatOf(bo)).toEqual(seat);

  await findTreasure(bo);
  const reburied = (await expectInSync(ada)).Ada!.Treasure!;
  const { Ada, Bo } = await expectInSync(bo);
  expect(Object.keys(Ada!).sort()).toEqual(['Player', 'Position', 'Score']);
  // A changed number is sent with its lowest byte first. Full states and audits put the highest first.
  const wasSent = (value: number) => {
    const bytes = Buffer.from(Float64Array.of(value).buffer);
    return [bytes, Buffer.from(bytes).reverse()].map((form) => relay.received().includes(form));
  };
  expect(wasSent(Bo!.Treasure!.x)).toEqual([true, true]);
  const secrets = [buried.x, buried.y, reburied.x, reburied.y];
  expect(secrets.flatMap(wasSent)).not.toContain(true);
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
  await ada.waitForFunction(
    (old) => (orbs.connection.room?.sessionId ?? old) !== old,
    before.sessionId,
  );
  await hasStatus(ada, 'online');
  expect(await namesIn(ada)).toEqual(['Ada']);
  expect(await ada.evaluate(() => orbs.world.size)).toBe(29);
});
