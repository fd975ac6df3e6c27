import assert from 'node:assert';
import type { Subscription } from 'rxjs';
import { Model } from './naive/model';
import type { Step } from './naive/step';

/** One random action, done to both the model and the world. */
export interface Command {
  run(simulation: Simulation): void;
}

export type Script = readonly Command[];

/** A subscriber that rebuilds what it hears, and compares that with the model. */
export interface Probe {
  readonly subscription: Subscription;
  /** Hears of each step of the model, before the world takes it. */
  onStep?(step: Step): void;
  /** Runs whenever no event can be waiting. */
  checkEvents?(): void;
  /** Runs whenever no event can be waiting and no frame is open. */
  checkState?(): void;
}

/** Runs commands, and knows at each moment what the world owes its subscribers. */
export class Simulation {
  readonly probes: Probe[] = [];
  readonly model = new Model((step) => {
    if (this.depth.handler > 0) this.reactions++;
    for (const probe of this.listening) probe.onStep?.(step);
  });
  readonly world = this.model.world;
  /** How many of each are open. `delivery` counts only the handlers called from the event queue. */
  readonly depth = { batch: 0, frame: 0, handler: 0, delivery: 0 };
  /** How many steps subscribers have made. */
  reactions = 0;
  /** Checks that run at the end of the program. */
  readonly finalChecks: (() => void)[] = [];
  disposed = false;
  /** The order of the latest step that a subscriber heard of. */
  delivered = 0;
  private readonly failures: unknown[] = [];

  /** @param tally counts what happened, so that the test can tell that its programs reach everything. */
  constructor(private readonly tally: Map<string, number>) {}

  get listening(): Probe[] {
    return this.probes.filter((probe) => !probe.subscription.closed);
  }

  count(what: string): void {
    this.tally.set(what, (this.tally.get(what) ?? 0) + 1);
  }

  run(script: Script): void {
    for (const command of script) {
      command.run(this);
      this.model.learn();
      this.check();
    }
  }

  inside<T>(scope: keyof Simulation['depth'], body: () => T): T {
    this.depth[scope]++;
    try {
      return body();
    } finally {
      this.depth[scope]--;
    }
  }

  /** Runs a subscriber's code. The world would report its failure on a timer, so it is kept here. */
  handle(body: () => void): void {
    try {
      this.model.learn();
      this.inside('handler', body);
    } catch (failure) {
      this.failures.push(failure);
    }
  }

  /** Runs a handler that the event queue called: never in a batch, never inside another. */
  deliver(body: () => void): void {
    this.handle(() => {
      assert(this.depth.batch === 0, 'an event arrived inside a batch');
      assert(this.depth.delivery === 0, 'an event arrived inside the handler of another');
      this.inside('delivery', body);
    });
  }

  /** All subscribers together must hear steps in the order in which they were made. */
  reach(order: number): void {
    assert(order >= this.delivered, `step ${order} was delivered after step ${this.delivered}`);
    this.delivered = order;
  }

  /** Disposes of the world, which must announce every leave and then end every stream. */
  finish(): void {
    this.disposed = true;
    this.emptyModel();
    this.world.dispose();
    this.check();
    for (const check of this.finalChecks) check();
  }

  emptyModel(): void {
    this.model.remove(this.model.living);
  }

  private check(): void {
    if (this.failures.length > 0) throw this.failures[0];
    if (this.depth.batch > 0 || this.depth.handler > 0) return;
    for (const probe of this.listening) {
      probe.checkEvents?.();
      if (this.depth.frame === 0) probe.checkState?.();
    }
  }
}
