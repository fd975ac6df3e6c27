import { assertInInjectionContext, InjectionToken } from '@angular/core';
import { NEVER } from 'rxjs';
import { createLoop, type Loop, type LoopOptions, type World } from '../../index';
import { injectWorldService, provideWorldService, type WorldService } from './world-service';
import { injectRunOutsideZone, isServer, type RunOutsideZone } from './platform';
import type { WorldFeature } from './provide-world';

const LOOP = /* @__PURE__ */ new InjectionToken<WorldService<Loop>>('rx-world loop');

/** Runs the world on a loop, outside Angular's zone. On the server its clock never ticks. */
export function withLoop(options?: LoopOptions): WorldFeature {
  const create = (world: World): Loop =>
    proxyOutsideZone(
      createLoop(world, isServer() ? { ...options, clock: NEVER } : options),
      injectRunOutsideZone(),
    );
  return {
    providers: [provideWorldService(LOOP, create)],
    setUp() {
      const loop = injectLoop();
      if (!isServer()) loop.start();
    },
  };
}

/** The loop that `withLoop` made. It stays outside the zone, even if a click handler restarts it. */
export function injectLoop(): Loop {
  assertInInjectionContext(injectLoop);
  return injectWorldService(LOOP, 'loop', 'withLoop');
}

/**
 * Runs every method and setter of a loop outside Angular's zone. A frame runs in the zone that
 * requested it, and `start`, `resume` and `maxFps` all request a new frame.
 */
function proxyOutsideZone(loop: Loop, runOutsideZone: RunOutsideZone): Loop {
  const proxy: Loop = new Proxy(loop, {
    set: (_, key, value) => runOutsideZone(() => Reflect.set(loop, key, value)),
    get(_, key) {
      const member: unknown = Reflect.get(loop, key);
      if (typeof member !== 'function' || key === 'constructor') return member;
      return (...args: unknown[]) => {
        const result: unknown = runOutsideZone(() => Reflect.apply(member, loop, args) as unknown);
        return result === loop ? proxy : result;
      };
    },
  });
  return proxy;
}
