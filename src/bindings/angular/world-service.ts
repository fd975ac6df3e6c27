import { inject, type InjectionToken, type Provider } from '@angular/core';
import type { World } from '../../index';
import { fail } from '../../internal';
import { injectWorld } from './provide-world';

/** An object that a feature creates for one world, such as its loop or an autosave. */
export interface WorldService<T> {
  readonly world: World;
  readonly value: T;
}

export function provideWorldService<T>(
  token: InjectionToken<WorldService<T>>,
  create: (world: World) => T,
): Provider {
  const useFactory = (): WorldService<T> => {
    const world = injectWorld();
    return { world, value: create(world) };
  };
  return { provide: token, useFactory };
}

/** Injects the nearest world's service. Throws if only a world further up the injectors has one. */
export function injectWorldService<T>(
  token: InjectionToken<WorldService<T>> | undefined,
  name: string,
  feature: string,
): T {
  const world = injectWorld();
  const service = token && inject(token, { optional: true });
  if (service?.world === world) return service.value;
  return fail(
    'NO_WORLD',
    `inject the ${name}`,
    'the nearest world has none',
    `Pass ${feature}() to its provideWorld`,
  );
}
