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

interface WorldHolder {
  readonly world: World;
  /** Sets up the features at the first call. If a feature throws, every later call throws its error. */
  start(): void;
}

const WORLD_HOLDER = /* @__PURE__ */ new InjectionToken<WorldHolder>('rx-world');

/** Disposed with the application, which does not destroy the injectors of its routes. */
const APPLICATION_BAG = /* @__PURE__ */ new InjectionToken<DisposeBag>('rx-world application', {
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
    { provide: WORLD_HOLDER, useFactory: () => createWorldHolder(features) },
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
    inject(WORLD_HOLDER, { optional: true }) ??
    fail('NO_WORLD', 'inject the world', 'none is provided', 'Add provideWorld() to the providers');
  holder.start();
  return holder.world;
}

/** The world of an injector or, without one, of the injection context. */
export function worldOf(injector: Injector | undefined): World {
  return injector ? runInInjectionContext(injector, injectWorld) : injectWorld();
}

/** A new bag that is disposed with the component, directive or service that asks for it. */
export function injectBag(): DisposeBag {
  assertInInjectionContext(injectBag);
  const bag = new DisposeBag();
  inject(DestroyRef).onDestroy(() => bag.dispose());
  return bag;
}

/** Creates the world. Features are set up later, in `start`, so that their services can inject it. */
function createWorldHolder(features: readonly WorldFeature[]): WorldHolder {
  const injector = inject(Injector);
  const world = new World(
    Object.assign({}, ...features.map(({ options }) => options)) as WorldOptions,
  );
  const lifetime = new Subscription(() => world.dispose());
  inject(DestroyRef).onDestroy(() => lifetime.unsubscribe());
  inject(APPLICATION_BAG, { optional: true })?.add(lifetime);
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
