import { expectFunction, fail, isObject, isPlain, reject } from '../../support/errors/fail';
import { catchRejection } from '../../support/errors/promises';
import { storeOf, type World } from '../../core/world/world';

type Action = (...args: unknown[]) => unknown;

/**
 * Defines named writes, and returns a function that gives a world's actions: the same object each
 * time. Each call of an action is one batch, named by its key.
 *
 * An async action returns its promise, and its batch ends at the first `await`. To batch the writes
 * that come later, make them by calling another action.
 *
 * @typeParam Actions - An object of functions.
 * @param create - Runs once for each world, when its actions are first asked for.
 */
export function defineActions<Actions extends Record<keyof Actions, (...args: never[]) => unknown>>(
  create: (world: World) => Actions,
): (world: World) => Readonly<Actions> {
  expectFunction('define actions', create);
  const byWorld = new WeakMap<World, Readonly<Actions>>();
  const beingDefined = new WeakSet<World>();
  return (world) => {
    const known = byWorld.get(world);
    if (known) return known;
    storeOf(world, 'get actions');
    if (beingDefined.has(world)) {
      fail(
        'INVALID_ARGUMENT',
        'get actions',
        'they are still being defined',
        'Ask for them inside an action',
      );
    }
    beingDefined.add(world);
    try {
      const actions = wrapInBatches(world, create(world)) as Actions;
      byWorld.set(world, actions);
      return actions;
    } finally {
      beingDefined.delete(world);
    }
  };
}

function wrapInBatches(world: World, source: unknown): object {
  if (!isObject(source) || !isPlain(source)) {
    catchRejection(source);
    reject('define actions', source, 'a function that returns a plain object of functions');
  }
  const entries = Object.entries(source as Record<string, Action>).map(([name, action]) => {
    expectFunction(`define the action ${name}`, action);
    // The result travels in an array, because a batch refuses to return a promise.
    const batched: Action = (...args) => world.batch(() => [action.apply(actions, args)], name)[0];
    return [name, batched] as const;
  });
  const actions: object = Object.fromEntries(entries);
  return actions;
}
