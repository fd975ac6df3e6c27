/** The arrivals of this many seconds decide how far the source's clock is from ours. */
const WINDOW_SECONDS = 2;
/** The most that playback runs fast or slow to follow the source's clock, as a share of real time. */
const MAX_DRIFT = 0.1;
/** A larger error in seconds is a stall or a pause, and is corrected at once. */
const MAX_ERROR = 0.25;

interface Arrival {
  readonly localTime: number;
  /** The local time less the source's time. The lowest belongs to the patch that travelled fastest. */
  readonly offset: number;
}

/** Tells which moment of a source's time to show. */
export class PlaybackClock {
  /** The source's time in the newest state. */
  newest = -Infinity;
  /** The source's time in the state before the newest. */
  previous = -Infinity;
  readonly #delay: number;
  /** The recent arrivals that no later one has beaten, so the first has the lowest offset. */
  #arrivals: Arrival[] = [];
  #offset = 0;
  #localTime = -Infinity;
  #shown = -Infinity;

  constructor(delay: number) {
    this.#delay = delay;
  }

  /** Notes a state that is newer than `newest`. */
  noteArrival(sourceTime: number, localTime: number): void {
    this.advance(localTime);
    this.previous = this.newest;
    this.newest = sourceTime;
    const offset = localTime - sourceTime;
    if (this.#arrivals.length === 0 || Math.abs(offset - this.#offset) > MAX_ERROR) {
      this.#arrivals = [];
      this.#offset = offset;
    }
    this.#arrivals = this.#arrivals.filter(
      (arrival) => arrival.offset < offset && arrival.localTime > localTime - WINDOW_SECONDS,
    );
    this.#arrivals.push({ localTime, offset });
  }

  /** The source's time to show. It never falls, and never passes the newest state. */
  advance(localTime: number): number {
    if (localTime > this.#localTime && this.#arrivals.length > 0) {
      const limit = (localTime - this.#localTime) * MAX_DRIFT;
      const error = this.#arrivals[0].offset - this.#offset;
      this.#offset += Math.max(-limit, Math.min(limit, error));
    }
    this.#localTime = Math.max(this.#localTime, localTime);
    const wanted = Math.min(this.#localTime - this.#offset - this.#delay, this.newest);
    this.#shown = Math.max(this.#shown, wanted);
    return this.#shown;
  }
}
