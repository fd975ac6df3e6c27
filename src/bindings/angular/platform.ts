import { inject, NgZone, PLATFORM_ID } from '@angular/core';

/** Runs `work` so that its timers and listeners neither trigger change detection nor delay stability. */
export type RunOutsideZone = <T>(work: () => T) => T;

export function isServer(): boolean {
  return inject(PLATFORM_ID, { optional: true }) === 'server';
}

export function injectRunOutsideZone(): RunOutsideZone {
  const zone = inject(NgZone, { optional: true });
  return (work) => (zone ? zone.runOutsideAngular(work) : work());
}
