import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { filter, take, Subscription } from 'rxjs';
import {
  Disabled,
  Entity,
  optional,
  type Component,
  type ComponentInputs,
  type ComponentType,
  type SystemFunction,
  type SystemOptions,
  type World,
} from '../index';
import { identityOf, partsOf, type EntityPart } from '../internal';
import { useWorld } from './context';
import { followReturns } from './follow-returns';

/** React 18 warns of layout effects on the server, where no effect runs anyway. */
function useCommitEffect(...effect: Parameters<typeof useEffect>): void {
  (typeof document === 'undefined' ? useEffect : useLayoutEffect)(...effect);
}

function useLatest<T>(value: T): { readonly current: T } {
  const ref = useRef(value);
  useCommitEffect(() => void (ref.current = value));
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
    let result: unknown;
    const cleanUp = (): void => {
      const cleanup = result;
      result = undefined;
      if (typeof cleanup === 'function') cleanup();
    };
    const subscription = followReturns(entity.component$(type)).subscribe((value) => {
      cleanUp();
      result = latest.current(value);
    });
    subscription.add(cleanUp);
    return () => subscription.unsubscribe();
  }, [entity, ...identityOf(type)]);
}

/**
 * An entity that is in the provided world while this component is mounted. It is made once, from
 * the first render's components. A link is made as soon as its target is in the world too.
 */
export function useEntity<Inputs extends readonly object[]>(
  ...components: ComponentInputs<Inputs>
): Entity {
  const world = useWorld();
  const [{ entity, links }] = useState(() => {
    const made = new Entity().add(...(components as readonly object[]));
    // A parent mounts after its children, and StrictMode's trial unmount would drop the links.
    const held = partsOf(made).filter(({ target }) => target);
    return { entity: made.remove(...held.map(({ kind }) => kind.type)), links: held };
  });
  useCommitEffect(() => {
    const waiting = new Subscription();
    world.batch(() => {
      const ready = links.filter(({ target }) => target!.world === world);
      world.addEntity(entity.add(...ready.map(linkOf)));
      for (const link of links)
        if (!ready.includes(link)) waiting.add(linkOnArrival(world, entity, link));
    });
    return () => {
      waiting.unsubscribe();
      entity.destroy();
    };
  }, [world]);
  return entity;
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
    return () => void world.removeSystem(run);
  }, [world, name, phase, throttle]);
}

function linkOf({ kind, target, value }: EntityPart): object {
  const relation = kind.type as unknown as (target: Entity, data?: object) => object;
  return relation(target!, kind.hasValue ? value : undefined);
}

function linkOnArrival(world: World, source: Entity, link: EntityPart): Subscription {
  return world
    .entityAdded$([optional(Disabled)])
    .pipe(
      filter((entity) => entity === link.target && entity.world === world),
      take(1),
    )
    .subscribe(() => source.add(linkOf(link)));
}
