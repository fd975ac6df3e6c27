import { defer, filter, map, Observable, type MonoTypeOperatorFunction } from 'rxjs';
import { reject } from '../../support/errors/fail';
import type { LoopOptions } from './types';

const TIMER_FPS = 60;
/** Browsers round their timestamps, which must not cost a 60 Hz screen frames at a cap of 60. */
const JITTER_MS = 1.5;

/** The time in milliseconds of each frame to run. A hidden page gets no frame callbacks. */
export function frameTimes$(
  clock$: LoopOptions['clock'],
  maxFps: number,
  isHidden: boolean,
): Observable<number> {
  if (clock$) return clock$.pipe(map(timeOf), limitRate(maxFps));
  const isPage = typeof document === 'object' && typeof requestAnimationFrame === 'function';
  if (isPage && !isHidden) return animationFrameTimes$().pipe(limitRate(maxFps));
  return timerTimes$(1000 / (maxFps < Infinity ? maxFps : TIMER_FPS));
}

function timeOf(tick: number | { readonly timestamp: number }): number {
  const time = typeof tick === 'number' ? tick : tick?.timestamp;
  if (!Number.isFinite(time)) reject('read the clock', tick, 'a stream of times in milliseconds');
  return time;
}

/** Each subscriber has a request of its own, so that no loop can cancel another's. */
function animationFrameTimes$(): Observable<number> {
  return new Observable((subscriber) => {
    let request = requestAnimationFrame(function tick(time) {
      request = requestAnimationFrame(tick);
      subscriber.next(time);
    });
    return () => cancelAnimationFrame(request);
  });
}

/** Aims at whole periods from its start, so that lateness does not add up. */
function timerTimes$(period: number): Observable<number> {
  return new Observable((subscriber) => {
    let due = performance.now();
    let timer = setTimeout(function tick() {
      subscriber.next(performance.now());
      if (subscriber.closed) return;
      const now = performance.now();
      due = nextDue(due, now, period);
      timer = setTimeout(tick, Math.max(0, Math.ceil(due - now)));
    });
    return () => clearTimeout(timer);
  });
}

/** Lets one time through per period, on average, whether or not the source's rate divides evenly. */
function limitRate(maxFps: number): MonoTypeOperatorFunction<number> {
  if (maxFps === Infinity) return (times$) => times$;
  return (times$) =>
    defer(() => {
      let due = -Infinity;
      let last = Infinity;
      return times$.pipe(
        filter((time) => {
          if (time < last) due = time;
          last = time;
          if (time < due - JITTER_MS) return false;
          due = nextDue(due, time - JITTER_MS, 1000 / maxFps, { catchUp: 0 });
          return true;
        }),
      );
    });
}

/** The next due time. Missed periods are skipped, except for the last `catchUp` of them. */
function nextDue(due: number, now: number, period: number, { catchUp = 1 } = {}): number {
  return due + period * Math.max(1, Math.ceil((now - due) / period) - catchUp);
}
