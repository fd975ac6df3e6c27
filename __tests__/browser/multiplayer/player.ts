import { expect } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { ComponentDefinition, Tag, World } from 'rx-world';

interface Point {
  x: number;
  y: number;
}
interface Player {
  sessionId: string;
  name: string;
}
export interface Row {
  Position: Point;
  Player?: Player;
  Score?: { points: number };
  Orb?: { worth: number };
  Away?: object;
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
    connection: {
      sessionId: string;
      steer(direction: Point): void;
      audit(): Promise<{ source: Snapshot; replica: Snapshot }>;
      room: {
        roomId: string;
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
    const { room, sessionId } = orbs.connection;
    const { host } = new URL(room.connection.transport.ws.url);
    return { roomId: room.roomId, host, sessionId };
  });

export const audit = (page: Page) => page.evaluate(() => orbs.connection.audit());

/** Checks that a page's replica equals its source, and returns the source's players by name. */
export async function expectInSync(page: Page): Promise<Record<string, Row>> {
  const { source, replica } = await audit(page);
  expect(replica).toEqual(source);
  const rows = Object.values(source);
  expect(rows.filter((row) => row.Orb)).toHaveLength(28);
  return Object.fromEntries(rows.flatMap((row) => (row.Player ? [[row.Player.name, row]] : [])));
}

/** Steers at the nearest orb until the player has gained some points. It is still moving after. */
export const gather = (page: Page, points = 1): Promise<void> =>
  page.evaluate(async (points) => {
    const { world, connection, Player, Position, Score, Orb } = orbs;
    const me = world
      .query(Player)
      .entities.find((player) => player.require(Player).sessionId === connection.sessionId)!;
    for (let gained = 0; gained < points;) {
      const at = me.require(Position);
      const [{ x, y, distance }] = world
        .query(Orb)
        .entities.map((orb) => orb.require(Position))
        .map(({ x, y }) => ({ x: x - at.x, y: y - at.y, distance: Math.hypot(x - at.x, y - at.y) }))
        .sort((a, b) => a.distance - b.distance) as [Point & { distance: number }];
      connection.steer({ x: x / (distance || 1), y: y / (distance || 1) });
      const before = me.require(Score).points;
      await new Promise((resolve) => setTimeout(resolve, 40));
      gained += Math.max(0, me.require(Score).points - before);
    }
  }, points);
