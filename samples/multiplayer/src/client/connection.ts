import { Client, ErrorCode, type Room } from 'colyseus.js';
import type { World } from 'rx-world';
import { createReplica, type Replica, type WorldPatch } from 'rx-world/sync';
import { BehaviorSubject, defer, firstValueFrom, retry, throwError, timer } from 'rxjs';
import { registry } from '../common/components';
import {
  ROOM_TYPE,
  SEAT_SECONDS,
  ToClient,
  ToServer,
  type Direction,
  type JoinOptions,
} from '../common/protocol';
import { snapshotOf, type Snapshot } from '../common/snapshot';

export type Status = 'connecting' | 'online' | 'reconnecting';

const RETRY_MS = 500;
const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

/** Keeps a world equal to a room's, through dropped connections and reloads of the page. */
export class Connection {
  readonly #status$ = new BehaviorSubject<Status>('connecting');
  /** The present status, then each change. It never completes. */
  readonly status$ = this.#status$.asObservable();
  /** The room, while online. */
  room: Room | undefined;
  sessionId = '';
  readonly #client = new Client(location.origin);
  readonly #world: World;
  readonly #replica: Replica;
  #direction: Direction = { x: 0, y: 0 };

  constructor(world: World) {
    this.#world = world;
    this.#replica = createReplica(world, registry);
    this.#replica.fullStateNeeded$.subscribe(() => this.room?.send(ToServer.Sync));
  }

  /** Plays for as long as the page is open. Rejects only if the server refuses the options. */
  async play(options: JoinOptions): Promise<never> {
    const key = `orbs:${options.arena}:${options.name}`;
    // A token from before a reload may be stale, so it gets little patience.
    let patience = 1;
    for (;;) {
      const token = sessionStorage.getItem(key);
      const room = (token && (await this.#resume(token, patience))) || (await this.#join(options));
      sessionStorage.setItem(key, room.reconnectionToken);
      await this.#follow(room);
      patience = SEAT_SECONDS;
    }
  }

  steer({ x, y }: Direction): void {
    this.#direction = { x, y };
    this.room?.send(ToServer.Steer, this.#direction);
  }

  /** The server's world and this one at the same point in the stream of patches. */
  audit(): Promise<{ source: Snapshot; replica: Snapshot }> {
    return new Promise((resolve, reject) => {
      const { room } = this;
      if (!room) return reject(new Error('Cannot audit while offline.'));
      room.onLeave(() => reject(new Error('The connection dropped during the audit.')));
      const stop = room.onMessage(ToClient.Snapshot, (source: Snapshot) => {
        stop();
        const replica = snapshotOf(this.#world, (entity) => this.#replica.sourceIdOf(entity));
        resolve({ source, replica });
      });
      room.send(ToServer.Audit);
    });
  }

  /** Applies a room's patches until its connection closes. */
  async #follow(room: Room): Promise<void> {
    this.room = room;
    this.sessionId = room.sessionId;
    room.onMessage(ToClient.Patch, (patch: WorldPatch) => {
      this.#replica.apply(patch);
      if (this.#status$.value !== 'online') this.#status$.next('online');
    });
    room.onMessage(ToClient.Refused, (reason: string) => console.warn(reason));
    const closed = new Promise((resolve) => room.onLeave(resolve));
    room.send(ToServer.Sync);
    this.steer(this.#direction);
    await closed;
    this.room = undefined;
    this.#status$.next('reconnecting');
  }

  /** A refusal is tried again too: the server may not yet know that the old socket is dead. */
  #resume(token: string, seconds: number): Promise<Room | undefined> {
    const deadline = Date.now() + seconds * 1000;
    return keepTrying(
      () => this.#client.reconnect(token),
      (error) => codeOf(error) === ErrorCode.MATCHMAKE_INVALID_ROOM_ID || Date.now() > deadline,
    ).catch(() => undefined);
  }

  #join(options: JoinOptions): Promise<Room> {
    return keepTrying(
      () => this.#client.joinOrCreate(ROOM_TYPE, options),
      (error) => codeOf(error) === ErrorCode.AUTH_FAILED,
    );
  }
}

function keepTrying<T>(
  attempt: () => Promise<T>,
  isFinal: (error: unknown) => boolean,
): Promise<T> {
  const delay = (error: unknown) => (isFinal(error) ? throwError(() => error) : timer(RETRY_MS));
  return firstValueFrom(defer(attempt).pipe(retry({ delay })));
}
