import { ErrorCode, Room, ServerError, type Client } from '@colyseus/core';
import type { Entity } from 'rx-world';
import { Away } from '../common/components';
import {
  MAX_NAME_LENGTH,
  SEAT_SECONDS,
  ToClient,
  ToServer,
  type JoinOptions,
} from '../common/protocol';
import { Session } from './session';
import { MAX_PLAYERS, createGame, spawnPlayer, steer } from './game';
import { direction, joinOptions } from './inputs';

const FRAMES_PER_SECOND = 30;

/** One authoritative world. Colyseus brings the seats and sockets; its own state is not used. */
export class OrbRoom extends Room {
  override maxClients = MAX_PLAYERS;
  readonly #world = createGame();
  readonly #seats = new Map<string, { readonly player: Entity; feed: Session }>();

  /** Runs before a room is looked for or made. Its result is the third argument of `onJoin`. */
  static override async onAuth(_token: string, options: unknown): Promise<JoinOptions> {
    const { data } = joinOptions.safeParse(options);
    if (data) return data;
    const reason = `Give a name and an arena, each of 1 to ${MAX_NAME_LENGTH} characters.`;
    throw new ServerError(ErrorCode.AUTH_FAILED, reason);
  }

  override onCreate(): void {
    this.onMessage('*', (client, type, message: unknown) => this.#receive(client, type, message));
    this.setSimulationInterval((ms) => this.#world.update(ms / 1000), 1000 / FRAMES_PER_SECOND);
  }

  override onJoin(client: Client, _options: unknown, { name }: JoinOptions): void {
    const player = spawnPlayer(this.#world, client.sessionId, name);
    this.#seats.set(client.sessionId, { player, feed: new Session(this.#world, client) });
  }

  override async onLeave(client: Client, consented: boolean): Promise<void> {
    const seat = this.#seats.get(client.sessionId);
    if (!seat) return;
    seat.feed.dispose();
    steer(seat.player, { x: 0, y: 0 });
    seat.player.add(Away);

    const returned = consented ? undefined : await this.#waitFor(client);
    if (returned) {
      seat.feed = new Session(this.#world, returned);
      seat.player.remove(Away);
    } else {
      this.#seats.delete(client.sessionId);
      seat.player.destroy();
    }
  }

  override onDispose(): void {
    this.#world.dispose();
  }

  /** The client's next connection, or nothing if the time runs out or the room closes. */
  async #waitFor(client: Client): Promise<Client | undefined> {
    try {
      return await this.allowReconnection(client, SEAT_SECONDS);
    } catch {
      return undefined;
    }
  }

  /** The sender is known by its connection, so no message can name another player's entity. */
  #receive(client: Client, type: string | number, message: unknown): void {
    const seat = this.#seats.get(client.sessionId);
    if (!seat) return;
    switch (type) {
      case ToServer.Steer: {
        const { data } = direction.safeParse(message);
        if (data) return steer(seat.player, data);
        return client.send(ToClient.Refused, 'A direction is { x, y }, each from -1 to 1.');
      }
      case ToServer.Sync:
        return seat.feed.sync();
      case ToServer.Audit:
        return seat.feed.audit();
      default:
        return client.send(ToClient.Refused, `There is no message called "${type}".`);
    }
  }
}
