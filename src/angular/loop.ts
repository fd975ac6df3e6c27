import { assertInInjectionContext, inject, InjectionToken } from '@angular/core';
import { createLoop, type Loop, type LoopOptions } from '../index';
import { fail } from '../internal';
import { isServer, outsideZone } from './platform';
import { injectWorld, type WorldFeature } from './provide-world';

const LOOP = /* @__PURE__ */ new InjectionToken<Loop>('rx-world loop');

/** Runs the world on a loop, outside Angular's zone. On the server the loop is never started. */
export function withLoop(options?: LoopOptions): WorldFeature {
  return {
    providers: [{ provide: LOOP, useFactory: () => createLoop(injectWorld(), options) }],
    setUp() {
      const loop = inject(LOOP);
      if (!isServer()) outsideZone(() => loop.start());
    },
  };
}

/** The loop that `withLoop` made. */
export function injectLoop(): Loop {
  assertInInjectionContext(injectLoop);
  injectWorld();
  return (
    inject(LOOP, { optional: true }) ??
    fail('NO_WORLD', 'inject the loop', 'none is provided', 'Pass withLoop() to provideWorld')
  );
}
