import { inject, type InjectionToken, type Provider } from '@angular/core';
import type { World } from '../../index';
import { fail } from '../../internal';
import { injectWorld } from './provide-world';

/** Something that a feature makes for one world. */
export interface Part<T> {
  readonly world: World;
  readonly value: T;
}

export function providePart<T>(
  token: InjectionToken<Part<T>>,
  make: (world: World) => T,
): Provider {
  const useFactory = (): Part<T> => {
    const world = injectWorld();
    return { world, value: make(world) };
  };
  return { provide: token, useFactory };
}

/** The nearest world's own part, never that of a world further up. */
export function injectPart<T>(
  token: InjectionToken<Part<T>> | undefined,
  name: string,
  feature: string,
): T {
  const world = injectWorld();
  const part = token && inject(token, { optional: true });
  if (part?.world === world) return part.value;
  return fail(
    'NO_WORLD',
    `inject the ${name}`,
    'the nearest world has none',
    `Pass ${feature}() to its provideWorld`,
  );
}
