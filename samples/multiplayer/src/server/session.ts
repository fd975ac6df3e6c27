import type { Client } from '@colyseus/core';
import type { WebSocketClient } from '@colyseus/ws-transport';
import type { ComponentType, Entity, World } from 'rx-world';
import { binaryPatches$ } from 'rx-world/sync';
import { Subject, throttleTime, type Subscription } from 'rxjs';
import { registry, secrets } from '../common/components';
import { POSITION_PRECISION } from '../common/movement';
import { ToClient, ToServer } from '../common/protocol';
import { snapshotOf } from '../common/snapshot';
import { Feed, type Socket } from './feed';
import { connect, disconnect, queryOf } from './game';
import { InputQueue } from './input-queue';
import { numberedInput } from './inputs';

const AUDIT_MS = 250;

/** One connection of one player: all that it is sent, and all that it may say. */
export class Session {
  readonly player: Entity;
  readonly #client: Client;
  readonly #feed: Feed;
  readonly #auditRequests$ = new Subject<void>();
  readonly #audits: Subscription;

  constructor(world: World, player: Entity, client: Client) {
    this.player = player;
    this.#client = client;
    connect(player);

    const own = queryOf(world, player);
    const patches$ = binaryPatches$(world, registry, {
      precision: { Position: POSITION_PRECISION },
      deny: secrets.map((type) => ({ type, except: own })),
    });
    this.#feed = new Feed(patches$, socketOf(client));

    // An audit bypasses the patches, so it must hide the secrets itself.
    const isHidden = (entity: Entity, type: ComponentType): boolean =>
      entity !== player && secrets.some((secret) => secret === type);
    this.#audits = this.#auditRequests$
      .pipe(throttleTime(AUDIT_MS, undefined, { leading: true, trailing: true }))
      .subscribe(() => {
        const snapshot = snapshotOf(world, (entity) => entity.id, isHidden);
        client.send(ToClient.Snapshot, snapshot);
      });
  }

  /** The sender is known by its connection, so no message can name another player's entity. */
  receive(type: string | number, message: unknown): void {
    switch (type) {
      case ToServer.Input: {
        const { data } = numberedInput.safeParse(message);
        if (data) return this.player.get(InputQueue)?.add(data);
        return this.#refuse('An input is { sequence, x, y, seconds }, each within its range.');
      }
      case ToServer.Sync:
        return this.#feed.restart();
      case ToServer.Audit:
        return this.#auditRequests$.next();
      default:
        return this.#refuse(`There is no message called "${type}".`);
    }
  }

  close(): void {
    this.#feed.dispose();
    this.#audits.unsubscribe();
    disconnect(this.player);
  }

  #refuse(reason: string): void {
    this.#client.send(ToClient.Refused, reason);
  }
}

function socketOf(client: Client): Socket {
  const { ref } = client as WebSocketClient;
  return {
    get bufferedAmount() {
      return ref.bufferedAmount;
    },
    send: (bytes) => client.sendBytes(ToClient.Patch, bytes),
    terminate: () => ref.terminate(),
  };
}
