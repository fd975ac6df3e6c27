import { Subscription } from 'rxjs';
import type { World } from '../../index';
import { checkOptions, reject, withDispose, WorldInternals } from '../../internal';
import { typeTableOf, type Registry } from '../../data/codec';
import { ActionNames } from './action-names';
import { connectExtension, type Message } from './extension';
import { Timeline, type State } from './timeline';

const OPERATION = 'connect to Redux DevTools';
/** What an action costs besides its entities, counted in entities. */
const ACTION_COST = 200;

/** Settings for `connectDevTools`. */
export interface DevToolsOptions {
  /** The instance's name in the monitor. The default is `'rx-world'`. */
  readonly name?: string;
  /** How many actions the monitor keeps. The default is 50. */
  readonly maxAge?: number;
  /**
   * How many entities may be sent in a second; each action sends all, and counts as 200 more. Past
   * that, batches and frames merge into one later action. The default is 10,000; `Infinity` never merges.
   */
  readonly entitiesPerSecond?: number;
}

/**
 * Shows a world's registered contents in the Redux DevTools extension, one action per outermost
 * batch or frame, and lets the monitor move it through time. It lasts until it is unsubscribed or
 * the world is disposed. Without the extension it does nothing, and the subscription is closed.
 */
export function connectDevTools(
  world: World,
  registry: Registry,
  options: DevToolsOptions = {},
): Subscription & Disposable {
  const record = new WorldInternals(world, OPERATION);
  const catalogue = typeTableOf(OPERATION, registry);
  checkOptions(OPERATION, options, ['name', 'maxAge', 'entitiesPerSecond']);
  const { name = 'rx-world', maxAge = 50, entitiesPerSecond: rate = 10_000 } = options;
  if (!Number.isInteger(maxAge) || maxAge < 2)
    reject(OPERATION, maxAge, 'a whole number above 1 as maxAge');
  if (!(rate > 0)) reject(OPERATION, rate, 'a positive number as entitiesPerSecond');
  const monitor = world.isDisposed ? undefined : connectExtension(name, maxAge);
  if (!monitor) return withDispose(closedSubscription());

  const timeline = new Timeline(world, record, catalogue, maxAge);
  const names = new ActionNames();
  let initial: State | undefined;
  let isPaused = false;
  let isTravelling = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** When all that was sent will have been paid for. Sending may run a second ahead of this. */
  let paidAt = 0;

  /** A failure is the monitor's to show. It must not reach the program that is being watched. */
  const guarded = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      monitor.error(error instanceof Error ? error.message : String(error));
    }
  };

  const begin = (): void => {
    const state = timeline.capture();
    initial ??= state;
    names.take();
    monitor.init(state, { isPaused });
  };

  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (names.isEmpty || isPaused) return;
    paidAt = Math.max(paidAt, performance.now()) + ((world.size + ACTION_COST) / rate) * 1000;
    const type = names.take();
    guarded(() => (initial ? monitor.send({ type }, timeline.capture()) : begin()));
  };

  const schedule = (): void => {
    const wait = paidAt - 1000 - performance.now();
    if (wait <= 0) flush();
    else timer ??= setTimeout(flush, wait);
  };

  const travel = (state: unknown): void => {
    // The present must be on record, or there would be no way back to it.
    flush();
    isTravelling = true;
    try {
      timeline.restore(typeof state === 'string' ? JSON.parse(state) : state);
    } finally {
      isTravelling = false;
    }
  };

  const obey = ({ payload, state }: Message): void => {
    switch (payload?.type) {
      case 'JUMP_TO_ACTION':
      case 'JUMP_TO_STATE':
        return travel(state);
      case 'RESET':
      case 'ROLLBACK':
        travel(payload.type === 'RESET' ? initial : state);
        return begin();
      case 'COMMIT':
        return begin();
      case 'IMPORT_STATE': {
        const history = payload.nextLiftedState;
        const states = history?.computedStates;
        const current = states?.[history?.currentStateIndex ?? states.length - 1]?.state;
        travel(current);
        names.take();
        return monitor.init(current, { ...history, isPaused });
      }
      case 'PAUSE_RECORDING':
        if (typeof payload.status === 'boolean') isPaused = payload.status;
        return flush();
    }
  };

  const connection = record
    .stream<void>((output) => {
      output.refresh = () => output.emit();
      output.addTeardown(
        ...record.listenToWrites(
          (write) => {
            if (isTravelling) return;
            names.note(write, record.action, output);
            if (!isPaused) output.invalidate();
          },
          (kind) => catalogue.ofKind(kind) !== undefined,
        ),
        record.beforeDispose(() => connection.unsubscribe()),
      );
    })
    .subscribe(schedule);
  connection.add(() => {
    clearTimeout(timer);
    monitor.unsubscribe();
  });
  monitor.subscribe((message) => message?.type === 'DISPATCH' && guarded(() => obey(message)));
  guarded(begin);
  return withDispose(connection);
}

/** `Subscription.EMPTY` is shared with the whole program, so nothing may be added to it. */
function closedSubscription(): Subscription {
  const subscription = new Subscription();
  subscription.unsubscribe();
  return subscription;
}
