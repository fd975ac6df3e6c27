import { defer, finalize, map, share, type Observable } from 'rxjs';
import { addListener } from '../../support/listeners';
import type { SystemInfo } from '../../core/system/registration';
import type { Frames } from '../../core/system/frames';
import { momentEvents } from '../../core/system/moments';
import { framesOf, type World } from '../../core/world/world';

/** The milliseconds that each system took in one frame. Those that did not run are absent. */
export type SystemTimings = ReadonlyMap<SystemInfo, number>;

const shared = new WeakMap<World, Observable<SystemTimings>>();

/**
 * Nothing on subscribe, then the time per system at the end of each frame, with the subscribers
 * that its writes called. Nothing is measured while nobody is subscribed. Completes when the world
 * is disposed.
 */
export function systemTimings$(world: World): Observable<SystemTimings> {
  const frames = framesOf(world, 'time the systems');
  if (!shared.has(world)) shared.set(world, defer(() => measure(frames)).pipe(share()));
  return shared.get(world)!;
}

function measure(frames: Frames): Observable<SystemTimings> {
  let timings = new Map<SystemInfo, number>();
  // A frame that throws has no end, so it is the start of the next that clears the slate.
  const removeListener = addListener(
    frames.moments,
    (moment) => moment === 'start' && (timings = new Map()),
  );
  frames.timer = (entry) => {
    const start = performance.now();
    return () => timings.set(entry, (timings.get(entry) ?? 0) + performance.now() - start);
  };
  return momentEvents(frames, 'end').pipe(
    map(() => timings),
    finalize(() => {
      removeListener();
      frames.timer = undefined;
    }),
  );
}
