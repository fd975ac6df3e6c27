import {
  assertInInjectionContext,
  DestroyRef,
  ENVIRONMENT_INITIALIZER,
  inject,
  InjectionToken,
  Injector,
  runInInjectionContext,
  untracked,
  type Provider,
} from '@angular/core';
import { Subscription } from 'rxjs';
import { DisposeBag, World, type WorldOptions } from '../../index';
import { fail, reject } from '../../internal';

/** Something that `provideWorld` sets up. The `with…` functions make them. */
export interface WorldFeature {
  /** Settings for the world. */
  readonly options?: WorldOptions;
  /** What it provides beside the world. */
  readonly providers?: readonly Provider[];
  /** Runs once, in order, in the injection context of the providers. */
  readonly setUp?: (world: World) => void;
}

interface Holder {
  readonly world: World;
  /** Runs the features, the first time. If one throws, so does every later call. */
  start(): void;
}

const HOLDER = /* @__PURE__ */ new InjectionToken<Holder>('rx-world');

/** Disposed with the application, which does not destroy the injectors of its routes. */
const APPLICATION = /* @__PURE__ */ new InjectionToken<DisposeBag>('rx-world application', {
  factory: injectBag,
});

/**
 * Provides a world to an application, a route or a component, and disposes it with that injector or
 * the application. In an application or route it starts at once; in a component, when it is first
 * injected.
 */
export function provideWorld(...features: readonly WorldFeature[]): Provider[] {
  for (const feature of features) {
    if (!feature?.options && !feature?.setUp)
      reject('provide a world', feature, 'features, such as withSystems(…)');
  }
  return [
    { provide: HOLDER, useFactory: () => hold(features) },
    { provide: World, useFactory: injectWorld },
    // `provideEnvironmentInitializer` would throw among a component's providers; this is ignored there.
    { provide: ENVIRONMENT_INITIALIZER, multi: true, useValue: injectWorld },
    ...features.flatMap(({ providers = [] }) => providers),
  ];
}

/** The nearest world that `provideWorld` gave. */
export function injectWorld(): World {
  assertInInjectionContext(injectWorld);
  const holder =
    inject(HOLDER, { optional: true }) ??
    fail('NO_WORLD', 'inject the world', 'none is provided', 'Add provideWorld() to the providers');
  holder.start();
  return holder.world;
}

/** A new bag that is disposed with the component, directive or service that asks for it. */
export function injectBag(): DisposeBag {
  assertInInjectionContext(injectBag);
  const bag = new DisposeBag();
  inject(DestroyRef).onDestroy(() => bag.dispose());
  return bag;
}

/** The features run apart from this factory, so that what they inject can inject the world in turn. */
function hold(features: readonly WorldFeature[]): Holder {
  const injector = inject(Injector);
  const world = new World(
    Object.assign({}, ...features.map(({ options }) => options)) as WorldOptions,
  );
  const life = new Subscription(() => world.dispose());
  inject(DestroyRef).onDestroy(() => life.unsubscribe());
  inject(APPLICATION, { optional: true })?.add(life);
  let isStarted = false;
  let failure: { error: unknown } | undefined;
  return {
    world,
    start() {
      if (failure) throw failure.error;
      if (isStarted) return;
      isStarted = true;
      try {
        untracked(() =>
          runInInjectionContext(injector, () => features.forEach(({ setUp }) => setUp?.(world))),
        );
      } catch (error) {
        // An injector that fails to start is never destroyed, and would leave its loop running.
        failure = { error };
        world.dispose();
        throw error;
      }
    },
  };
}
