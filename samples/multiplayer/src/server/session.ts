import type { Client } from '@colyseus/core';
import { DisposeBag, type World } from 'rx-world';
import { patches$ } from 'rx-world/sync';
import { Subject, switchMap, throttleTime } from 'rxjs';
import { registry } from '../common/components';
import { ToClient } from '../common/protocol';
import { snapshotOf } from '../common/snapshot';

/** Asking for the whole world is cheap and answering is not, so answers are spaced out. */
const spaced = () => throttleTime<void>(250, undefined, { leading: true, trailing: true });

/** What the server sends down one connection. */
export class Session {
  readonly #syncs$ = new Subject<void>();
  readonly #audits$ = new Subject<void>();
  readonly #bag = new DisposeBag();

  constructor(world: World, client: Client) {
    // Each subscription to `patches$` begins with the full state.
    this.#bag.add(
      this.#syncs$
        .pipe(
          spaced(),
          switchMap(() => patches$(world, registry)),
        )
        .subscribe((patch) => client.send(ToClient.Patch, patch)),
    );
    this.#bag.add(
      this.#audits$.pipe(spaced()).subscribe(() => {
        const snapshot = snapshotOf(world, (entity) => entity.id);
        client.send(ToClient.Snapshot, snapshot);
      }),
    );
  }

  sync(): void {
    this.#syncs$.next();
  }

  audit(): void {
    this.#audits$.next();
  }

  dispose(): void {
    this.#bag.dispose();
  }
}
