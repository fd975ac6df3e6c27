import { useEffect, useRef, useState, type DependencyList } from 'react';
import { isObservable, type Observable } from 'rxjs';
import type { Component, ComponentType, Entity, SystemFunction, SystemOptions } from '../../index';
import { catchRejection, expectFunction, identityOf, reject } from '../../internal';
import { useCommitEffect } from './commit-effect';
import { useWorld } from './context';
import { resubscribeAfterRemoval } from './resubscribe';

function useLatest<T>(value: T): { readonly current: T } {
  const ref = useRef(value);
  useCommitEffect(() => {
    ref.current = value;
  });
  return ref;
}

/**
 * Calls `effect` with an entity's component, after mounting and at each announced change, without
 * rendering. A function that it returns is called before the next call, and on unmounting.
 */
export function useComponentEffect<T extends object = Component>(
  entity: Entity | null | undefined,
  type: ComponentType<T>,
  effect: (value: T | undefined) => unknown,
): void {
  const latest = useLatest(effect);
  useEffect(() => {
    if (!entity) return;
    let effectResult: unknown;
    const runCleanup = (): void => {
      const cleanup = effectResult;
      effectResult = undefined;
      if (typeof cleanup === 'function') catchRejection(cleanup());
    };
    const subscription = resubscribeAfterRemoval(entity.component$(type)).subscribe((value) => {
      runCleanup();
      effectResult = latest.current(value);
      catchRejection(effectResult);
    });
    subscription.add(runCleanup);
    return () => subscription.unsubscribe();
  }, [entity, ...identityOf(type)]);
}

/**
 * Calls the latest `onEvent` with each event of a stream while this component is mounted, without
 * rendering. An error of the stream is thrown from the render.
 *
 * @param makeStream - Gives the stream, or `null` or `undefined` while there is nothing to listen to.
 * @param deps - The props and state that `makeStream` uses. The stream is made again when they change.
 */
export function useEventStream<T>(
  makeStream: () => Observable<T> | null | undefined,
  onEvent: (event: T) => unknown,
  deps: DependencyList,
): void {
  expectFunction('listen to a stream', makeStream);
  expectFunction('listen to a stream', onEvent);
  const latest = useLatest(onEvent);
  const [failure, setFailure] = useState<{ readonly error: unknown }>();
  useEffect(() => {
    const event$ = makeStream();
    if (event$ === null || event$ === undefined) return;
    if (!isObservable(event$))
      reject('listen to a stream', event$, 'a function that returns an Observable');
    const subscription = resubscribeAfterRemoval(event$).subscribe({
      next: (event) => catchRejection(latest.current(event)),
      error: (error: unknown) => setFailure({ error }),
    });
    return () => subscription.unsubscribe();
  }, deps);
  if (failure) throw failure.error;
}

/**
 * Runs a function as a system while this component is mounted. It always calls the latest function
 * and `runIf`, and keeps its place until `name`, `phase` or `throttle` changes.
 */
export function useSystem(system: SystemFunction, options: SystemOptions = {}): void {
  const world = useWorld();
  const latest = useLatest({ system, options });
  const { name = system.name || undefined, phase, throttle } = options;
  useEffect(() => {
    const run: SystemFunction = (_, delta) => latest.current.system(world, delta);
    const runIf = (): boolean => latest.current.options.runIf?.(world) ?? true;
    world.addSystem(run, { ...latest.current.options, name: name ?? 'useSystem', runIf });
    return () => {
      world.removeSystem(run);
    };
  }, [world, name, phase, throttle]);
}
