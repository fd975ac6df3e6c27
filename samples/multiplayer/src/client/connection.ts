import type { Room } from 'colyseus.js';
import type { World } from 'rx-world';
import { createPrediction, createReplica, type Prediction, type Replica } from 'rx-world/sync';
import { BehaviorSubject } from 'rxjs';
import { LastInput, registry } from '../common/components';
import { move, type Input } from '../common/movement';
import { SEAT_SECONDS, ToClient, ToServer, type JoinOptions } from '../common/protocol';
import { snapshotOf, type Snapshot } from '../common/snapshot';
import { join, resume } from './join';

export type Status = 'connecting' | 'online' | 'reconnecting';

/** The server sends a patch in each tick, so a link that brings none for this long is dead. */
const SILENCE_SECONDS = 3;

/** Keeps a world equal to a room's, through dropped connections and reloads of the page. */
export class Connection {
  readonly #status$ = new BehaviorSubject<Status>('connecting');
  /** The present status, then each change. It never completes. */
  readonly status$ = this.#status$.asObservable();
  readonly prediction: Prediction<Input>;
  /** The room, while connected. */
  room: Room | undefined;
  readonly #world: World;
  readonly #replica: Replica;

  constructor(world: World) {
    this.#world = world;
    this.#replica = createReplica(world, registry);
    this.#replica.fullStateNeeded$.subscribe(() => this.room?.send(ToServer.Sync));

    // A client is sent the LastInput of its own player alone.
    const own = world.query(LastInput);
    this.prediction = createPrediction<Input>(world, {
      step: (input) => own.each((player) => move(player, input)),
      acknowledged: () => own.first?.require(LastInput).sequence,
    });
  }

  /** Plays for as long as the page is open. Rejects only if the server refuses the options. */
  async play(options: JoinOptions): Promise<never> {
    const key = `orbs:${options.arena}:${options.name}`;
    // A token from before a reload may be stale, so it gets little patience.
    let patience = 1;
    for (;;) {
      const token = sessionStorage.getItem(key);
      const room = (token && (await resume(token, patience))) || (await join(options));
      sessionStorage.setItem(key, room.reconnectionToken);
      this.room = room;
      await this.#follow(room);
      this.room = undefined;
      this.prediction.reset();
      this.#status$.next('reconnecting');
      patience = SEAT_SECONDS;
    }
  }

  /** Moves the player at once, and asks the server to do the same. Does nothing while offline. */
  move(input: Input): void {
    if (this.#status$.value !== 'online') return;
    const sequence = this.prediction.predict(input);
    this.room?.send(ToServer.Input, { ...input, sequence });
  }

  /** What this player may see of the server's world, and this world at the same point in the patches. */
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

  /** Applies a room's patches until its connection closes or goes silent. */
  async #follow(room: Room): Promise<void> {
    // Timer calls are counted, not time, so that a page that was frozen does not blame the link.
    let silentSeconds = 0;
    const watchdog = setInterval(() => {
      silentSeconds++;
      if (silentSeconds > SILENCE_SECONDS) abandon(room);
    }, 1000);

    room.onMessage(ToClient.Patch, (patch: Uint8Array) => {
      silentSeconds = 0;
      const isApplied = this.#replica.apply(patch);
      if (isApplied && this.#status$.value !== 'online') this.#status$.next('online');
    });
    room.onMessage(ToClient.Refused, (reason: string) => console.warn(reason));
    room.send(ToServer.Sync);
    await new Promise((resolve) => room.onLeave(resolve));
    clearInterval(watchdog);
  }
}

/** A socket reports its closing only when the other end answers, so the room is told directly. */
function abandon(room: Room): void {
  room.connection.close();
  room.onLeave.invoke(1006, 'The link went silent.');
}
