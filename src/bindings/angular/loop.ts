import { assertInInjectionContext, InjectionToken } from '@angular/core';
import { NEVER } from 'rxjs';
import { createLoop, type Loop, type LoopOptions, type World } from '../../index';
import { injectPart, providePart, type Part } from './part';
import { injectOutside, isServer, type Outside } from './platform';
import type { WorldFeature } from './provide-world';

const LOOP = /* @__PURE__ */ new InjectionToken<Part<Loop>>('rx-world loop');

/** Runs the world on a loop, outside Angular's zone. On the server its clock never ticks. */
export function withLoop(options?: LoopOptions): WorldFeature {
  const make = (world: World): Loop =>
    keptOutside(
      createLoop(world, isServer() ? { ...options, clock: NEVER } : options),
      injectOutside(),
    );
  return {
    providers: [providePart(LOOP, make)],
    setUp() {
      const loop = injectLoop();
      if (!isServer()) loop.start();
    },
  };
}

/** The loop that `withLoop` made. It stays outside the zone, even if a click handler restarts it. */
export function injectLoop(): Loop {
  assertInInjectionContext(injectLoop);
  return injectPart(LOOP, 'loop', 'withLoop');
}

/** Frames run in the zone that asked for them, and `start`, `resume` and `maxFps` all ask anew. */
function keptOutside(loop: Loop, outside: Outside): Loop {
  const proxy: Loop = new Proxy(loop, {
    set: (_, key, value) => outside(() => Reflect.set(loop, key, value)),
    get(_, key) {
      const member: unknown = Reflect.get(loop, key);
      if (typeof member !== 'function' || key === 'constructor') return member;
      return (...args: unknown[]) => {
        const result: unknown = outside(() => Reflect.apply(member, loop, args) as unknown);
        return result === loop ? proxy : result;
      };
    },
  });
  return proxy;
}
