import { inject, NgZone, PLATFORM_ID } from '@angular/core';

export function isServer(): boolean {
  return inject(PLATFORM_ID, { optional: true }) === 'server';
}

/** Runs `work` where its timers and listeners cause no change detection, and keep no app unstable. */
export function outsideZone<T>(work: () => T): T {
  const zone = inject(NgZone, { optional: true });
  return zone ? zone.runOutsideAngular(work) : work();
}
