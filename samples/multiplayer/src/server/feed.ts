import type { Observable, Subscription } from 'rxjs';

/** What a feed needs of a connection. A WebSocket of the `ws` package has all three. */
export interface Socket {
  /** The bytes that were sent and are still in this process's memory. */
  readonly bufferedAmount: number;
  send(bytes: Uint8Array): void;
  /** Closes at once, and frees the buffer. */
  terminate(): void;
}

/** With more than this in the buffer, patches stop. */
export const PAUSE_BYTES = 64 * 1024;
/** With more than this in the buffer, the client is dropped. A full state must fit well within it. */
export const DROP_BYTES = 1024 * 1024;
const CHECK_MS = 100;

/** Sends patches to one client. A client that falls behind skips them, and then gets the full state. */
export class Feed {
  readonly #patches$: Observable<Uint8Array>;
  readonly #socket: Socket;
  readonly #timer = setInterval(() => this.#check(), CHECK_MS);
  #stream: Subscription | undefined;
  #needsFullState = false;

  /** Nothing is sent before `restart`. Each subscription to `patches$` begins with the full state. */
  constructor(patches$: Observable<Uint8Array>, socket: Socket) {
    this.#patches$ = patches$;
    this.#socket = socket;
  }

  /** Stops the patches, and starts again with the full state at the next check that finds the buffer empty. */
  restart(): void {
    this.#stream?.unsubscribe();
    this.#needsFullState = true;
  }

  dispose(): void {
    this.#stream?.unsubscribe();
    clearInterval(this.#timer);
  }

  #send(patch: Uint8Array): void {
    if (this.#socket.bufferedAmount > PAUSE_BYTES) this.restart();
    else this.#socket.send(patch);
  }

  #check(): void {
    const { bufferedAmount } = this.#socket;
    // Replies to a client's messages fill the buffer too, even while patches are stopped.
    if (bufferedAmount > DROP_BYTES) {
      this.dispose();
      this.#socket.terminate();
    } else if (this.#needsFullState && bufferedAmount === 0) {
      this.#needsFullState = false;
      this.#stream = this.#patches$.subscribe((patch) => this.#send(patch));
    }
  }
}
