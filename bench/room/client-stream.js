/** Sends patches to one client for as long as the client keeps up, and counts what it sends. */
export class ClientStream {
  sentBytes = 0;
  fullStates = 0;
  largestPatch = 0;
  peakBufferedBytes = 0;
  #socket;
  #patches$;
  #bufferLimit;
  #subscription;

  /** The stream stops when the socket holds more than `bufferLimit` unsent bytes. */
  constructor(socket, patches$, bufferLimit) {
    this.#bufferLimit = bufferLimit;
    this.#socket = socket;
    this.#patches$ = patches$;
  }

  get isRunning() {
    return this.#subscription !== undefined;
  }

  /** Call before each tick. Stops the stream over the limit, and starts it with a full state once the buffer is empty. */
  regulate() {
    const buffered = this.#socket.bufferedAmount;
    if (this.isRunning && buffered > this.#bufferLimit) {
      this.#subscription.unsubscribe();
      this.#subscription = undefined;
    } else if (!this.isRunning && buffered === 0) {
      this.fullStates++;
      this.#subscription = this.#patches$.subscribe((patch) => this.#send(patch));
    }
  }

  /** Sends text, which bots ignore, until the operating system takes no more. It buffers megabytes for a socket. */
  fillSystemBuffers() {
    const padding = ' '.repeat(1000);
    while (this.#socket.bufferedAmount === 0) this.#socket.send(padding);
  }

  #send(patch) {
    this.#socket.send(patch);
    this.sentBytes += patch.length;
    this.largestPatch = Math.max(this.largestPatch, patch.length);
    this.peakBufferedBytes = Math.max(this.peakBufferedBytes, this.#socket.bufferedAmount);
  }
}
