import { Subscription } from 'rxjs';
import type { World } from '../../index';
import {
  checkOptions,
  reject,
  withDispose,
  WorldInternals,
  type Kind,
  type Write,
} from '../../internal';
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
  const internals = new WorldInternals(world, OPERATION);
  const catalogue = typeTableOf(OPERATION, registry);
  checkOptions(OPERATION, options, ['name', 'maxAge', 'entitiesPerSecond']);
  const { name = 'rx-world', maxAge = 50, entitiesPerSecond = 10_000 } = options;
  if (!Number.isInteger(maxAge) || maxAge < 2)
    reject(OPERATION, maxAge, 'a whole number above 1 as maxAge');
  if (!(entitiesPerSecond > 0))
    reject(OPERATION, entitiesPerSecond, 'a positive number as entitiesPerSecond');
  const monitor = world.isDisposed ? undefined : connectExtension(name, maxAge);
  if (!monitor) return withDispose(closedSubscription());

  const timeline = new Timeline(world, internals, catalogue, maxAge);
  // Assigned when `connection` subscribes, below, before anything reads it.
  let names: ActionNames;
  let initialState: State | undefined;
  let isPaused = false;
  let isTravelling = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** The time up to which `entitiesPerSecond` is used up. Sending may run a second ahead of it. */
  let budgetSpentUntil = 0;

  /** Shows an error in the monitor, so that it never reaches the program that is being inspected. */
  const reportingErrors = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      monitor.error(error instanceof Error ? error.message : String(error));
    }
  };

  const resetMonitor = (): void => {
    const state = timeline.capture();
    initialState ??= state;
    names.take();
    monitor.init(state, { isPaused });
  };

  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (names.isEmpty || isPaused) return;
    budgetSpentUntil =
      Math.max(budgetSpentUntil, performance.now()) +
      ((world.size + ACTION_COST) / entitiesPerSecond) * 1000;
    const type = names.take();
    reportingErrors(() => {
      if (initialState) monitor.send({ type }, timeline.capture());
      else resetMonitor();
    });
  };

  const scheduleFlush = (): void => {
    const wait = budgetSpentUntil - 1000 - performance.now();
    if (wait <= 0) flush();
    else timer ??= setTimeout(flush, wait);
  };

  const travelTo = (state: unknown): void => {
    // Sends the current state first, so that the user can return to it.
    flush();
    isTravelling = true;
    try {
      timeline.restore(typeof state === 'string' ? JSON.parse(state) : state);
    } finally {
      isTravelling = false;
    }
  };

  const handleMessage = ({ payload, state }: Message): void => {
    switch (payload?.type) {
      case 'JUMP_TO_ACTION':
      case 'JUMP_TO_STATE':
        return travelTo(state);
      case 'RESET':
      case 'ROLLBACK':
        travelTo(payload.type === 'RESET' ? initialState : state);
        return resetMonitor();
      case 'COMMIT':
        return resetMonitor();
      case 'IMPORT_STATE': {
        const history = payload.nextLiftedState;
        const states = history?.computedStates;
        const current = states?.[history?.currentStateIndex ?? states.length - 1]?.state;
        travelTo(current);
        names.take();
        return monitor.init(current, { ...history, isPaused });
      }
      case 'PAUSE_RECORDING':
        if (typeof payload.status === 'boolean') isPaused = payload.status;
        return flush();
    }
  };

  const connection = internals
    .stream<void>((output) => {
      names = new ActionNames(output);
      output.refresh = () => output.emit();
      const noteWrite = (op: Write['op'], kind?: Kind): void => {
        if (isTravelling) return;
        names.add(op, kind, internals.action);
        if (!isPaused) output.invalidate();
      };
      output.addTeardown(
        ...internals.listenToParts((kind) => catalogue.ofKind(kind) !== undefined, {
          onPartWrite: (_entity, kind, op) => noteWrite(op, kind),
          onEntityWrite: (_entity, op) => noteWrite(op),
        }),
        internals.beforeDispose(() => connection.unsubscribe()),
      );
    })
    .subscribe(scheduleFlush);
  connection.add(() => {
    clearTimeout(timer);
    monitor.unsubscribe();
  });
  monitor.subscribe((message) => {
    if (message?.type === 'DISPATCH') reportingErrors(() => handleMessage(message));
  });
  reportingErrors(resetMonitor);
  return withDispose(connection);
}

/** `Subscription.EMPTY` is shared with the whole program, so nothing may be added to it. */
function closedSubscription(): Subscription {
  const subscription = new Subscription();
  subscription.unsubscribe();
  return subscription;
}
