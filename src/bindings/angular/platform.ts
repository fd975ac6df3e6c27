import { inject, NgZone, PLATFORM_ID } from '@angular/core';

/** Runs `work` where its timers and listeners cause no change detection, and keep no app unstable. */
export type Outside = <T>(work: () => T) => T;

export function isServer(): boolean {
  return inject(PLATFORM_ID, { optional: true }) === 'server';
}

export function injectOutside(): Outside {
  const zone = inject(NgZone, { optional: true });
  return (work) => (zone ? zone.runOutsideAngular(work) : work());
}
