import { checkWrites, type CheckWritesOptions } from '../../index';
import { injectRunOutsideZone, isServer } from './platform';
import type { WorldFeature } from './provide-world';

/** Angular sets this global in development mode. A production build replaces it with `false`. */
declare const ngDevMode: unknown;

/**
 * Runs `checkWrites` on the world, in development mode and in the browser only. A production build
 * of the Angular CLI drops the checks' code.
 */
export function withWriteChecks(options?: CheckWritesOptions): WorldFeature {
  return {
    setUp(world) {
      // A bundler can fold this condition, which it cannot do with a call of `isDevMode`.
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        if (!isServer()) injectRunOutsideZone()(() => checkWrites(world, options));
      }
    },
  };
}
