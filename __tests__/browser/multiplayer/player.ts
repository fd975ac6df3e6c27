import { expect } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { ComponentDefinition, Tag, World } from 'rx-world';

interface Point {
  x: number;
  y: number;
}
interface Player {
  name: string;
}
export interface Row {
  Position: Point;
  Player?: Player;
  Score?: { points: number };
  Orb?: { worth: number };
  Away?: object;
  Treasure?: Point;
  LastInput?: { sequence: number };
}
type Snapshot = Record<string, Row>;

declare global {
  /** What the sample offers to the browser's console. */
  const orbs: {
    world: World;
    Position: ComponentDefinition<Point>;
    Figure: ComponentDefinition<Point>;
    Player: ComponentDefinition<Player>;
    Score: ComponentDefinition<{ points: number }>;
    Orb: ComponentDefinition<{ worth: number }>;
    Away: Tag;
    Treasure: ComponentDefinition<Point>;
    connection: {
      prediction: { pendingCount: number };
      move(input: Point & { seconds: number }): void;
      audit(): Promise<{ source: Snapshot; replica: Snapshot }>;
      room: {
        roomId: string;
        sessionId: string;
        send(type: string, message: unknown): void;
        onMessage(type: string, handle: (message: unknown) => void): () => void;
        dispatchMessage(type: string, message: unknown): void;
        connection: { close(): void; transport: { ws: WebSocket } };
      };
    };
  };
}

export const hasStatus = (page: Page, status: string): Promise<unknown> =>
  page.waitForSelector(`body[data-status=${status}]`);

/** The page's room, the server that its socket leads to, and who it is there. */
export const seatOf = (page: Page) =>
  page.evaluate(() => {
    const { room } = orbs.connection;
    const { host } = new URL(room.connection.transport.ws.url);
    return { roomId: room.roomId, host, sessionId: room.sessionId };
  });

export const audit = (page: Page) => page.evaluate(() => orbs.connection.audit());

/** Waits until nothing is predicted, checks that the replica equals its source, and returns the players by name. */
export async function expectInSync(page: Page): Promise<Record<string, Row>> {
  await page.waitForFunction(() => orbs.connection.prediction.pendingCount === 0);
  const { source, replica } = await audit(page);
  expect(replica).toEqual(source);
  const rows = Object.values(source);
  expect(rows.filter((row) => row.Orb)).toHaveLength(28);
  expect(rows.filter((row) => row.Treasure ?? row.LastInput)).toHaveLength(1);
  return Object.fromEntries(rows.flatMap((row) => (row.Player ? [[row.Player.name, row]] : [])));
}

/** Steers at the nearest orb until the player has gained some points. */
export const gather = (page: Page, points = 1): Promise<void> =>
  page.evaluate(async (points) => {
    const { world, connection, Treasure, Position, Score, Orb } = orbs;
    const me = world.query(Treasure).single();
    for (let gained = 0; gained < points;) {
      const at = me.require(Position);
      const [{ x, y, distance }] = world
        .query(Orb)
        .entities.map((orb) => orb.require(Position))
        .map(({ x, y }) => ({ x: x - at.x, y: y - at.y, distance: Math.hypot(x - at.x, y - at.y) }))
        .sort((a, b) => a.distance - b.distance) as [Point & { distance: number }];
      connection.move({ x: x / (distance || 1), y: y / (distance || 1), seconds: 0.04 });
      const before = me.require(Score).points;
      await new Promise((resolve) => setTimeout(resolve, 40));
      gained += Math.max(0, me.require(Score).points - before);
    }
  }, points);

/** Walks to the player's own treasure, until the server has buried it somewhere else. */
export const findTreasure = (page: Page): Promise<void> =>
  page.evaluate(async () => {
    const me = orbs.world.query(orbs.Treasure).single();
    const goal = { ...me.require(orbs.Treasure) };
    while (me.require(orbs.Treasure).x === goal.x) {
      const at = me.require(orbs.Position);
      const far = Math.max(20, Math.hypot(goal.x - at.x, goal.y - at.y));
      orbs.connection.move({ x: (goal.x - at.x) / far, y: (goal.y - at.y) / far, seconds: 0.04 });
      await new Promise((resolve) => setTimeout(resolve, 40));
    }
  });
