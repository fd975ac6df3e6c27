import { ClientState, ErrorCode, Room, ServerError, type Client } from '@colyseus/core';
import { MAX_NAME_LENGTH, SEAT_SECONDS, type JoinOptions } from '../common/protocol';
import { MAX_PLAYERS, createGame, spawnPlayer } from './game';
import { joinOptions } from './inputs';
import { Session } from './session';

const TICKS_PER_SECOND = 30;

/** One authoritative world. Colyseus brings the seats and sockets; its own state is not used. */
export class OrbRoom extends Room {
  override maxClients = MAX_PLAYERS;
  readonly #world = createGame();
  readonly #sessions = new Map<string, Session>();

  /** Runs before a room is looked for or made. Its result is the third argument of `onJoin`. */
  static override async onAuth(_token: string, options: unknown): Promise<JoinOptions> {
    const { data } = joinOptions.safeParse(options);
    if (data) return data;
    const reason = `Give a name and an arena, each of 1 to ${MAX_NAME_LENGTH} characters.`;
    throw new ServerError(ErrorCode.AUTH_FAILED, reason);
  }

  override onCreate(): void {
    this.onMessage('*', (client, type, message: unknown) => {
      // Colyseus queues what is sent to a client that has not confirmed its join, without a limit.
      if (client.state === ClientState.JOINING) return;
      this.#sessions.get(client.sessionId)?.receive(type, message);
    });
    this.setSimulationInterval((ms) => this.#world.update(ms / 1000), 1000 / TICKS_PER_SECOND);
  }

  override onJoin(client: Client, _options: unknown, { name }: JoinOptions): void {
    const player = spawnPlayer(this.#world, name);
    this.#sessions.set(client.sessionId, new Session(this.#world, player, client));
  }

  override async onLeave(client: Client, consented: boolean): Promise<void> {
    const session = this.#sessions.get(client.sessionId);
    if (!session) return;
    this.#sessions.delete(client.sessionId);
    session.close();

    const { player } = session;
    const returned = consented ? undefined : await this.#waitFor(client);
    if (returned) this.#sessions.set(client.sessionId, new Session(this.#world, player, returned));
    else player.destroy();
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
}
