import type { MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { setTimeout as sleep } from 'node:timers/promises';

const FAILURE_RATE = 0.3;
const SHORTEST_MS = 200;
const LONGEST_MS = 1500;

/** Makes requests slow and unreliable while it is enabled, in the same way on every run. */
export class Flakiness {
  enabled = false;
  #seed = 20_260_101;

  /** Waits both before and after the commit, so that a write's event can overtake its reply. */
  readonly middleware: MiddlewareHandler = async (_context, next) => {
    if (!this.enabled) return next();
    const delay = SHORTEST_MS + this.#random() * (LONGEST_MS - SHORTEST_MS);
    const delayBeforeCommit = this.#random() * delay;
    const fails = this.#random() < FAILURE_RATE;

    await sleep(fails ? delay : delayBeforeCommit);
    if (fails) throw new HTTPException(500, { message: 'The server is being flaky.' });
    await next();
    await sleep(delay - delayBeforeCommit);
  };

  /** The Park-Miller generator. */
  #random(): number {
    this.#seed = (this.#seed * 48_271) % 0x7fff_ffff;
    return this.#seed / 0x7fff_ffff;
  }
}
