import { defer, finalize, map, share, type Observable } from 'rxjs';
import { frameEvents } from '../../core/system/frame-events';
import type { Frames } from '../../core/system/frames';
import type { SystemInfo } from '../../core/system/registration';
import { framesOf, type World } from '../../core/world/world';

/** The milliseconds that each system took in one frame. Those that did not run are absent. */
export type SystemTimings = ReadonlyMap<SystemInfo, number>;

const timingsByWorld = new WeakMap<World, Observable<SystemTimings>>();

/**
 * Nothing on subscribe, then the time per system at the end of each frame, with the subscribers
 * that its writes called. Nothing is measured while nobody is subscribed. Completes when the world
 * is disposed.
 */
export function systemTimings$(world: World): Observable<SystemTimings> {
  const frames = framesOf(world, 'time the systems');
  if (!timingsByWorld.has(world))
    timingsByWorld.set(world, defer(() => measure(frames)).pipe(share()));
  return timingsByWorld.get(world)!;
}

function measure(frames: Frames): Observable<SystemTimings> {
  let timings = new Map<SystemInfo, number>();
  // A frame that throws has no end, so the timings are reset at the start of each frame.
  const removeListener = frames.stageListeners.add((stage) => {
    if (stage === 'start') timings = new Map();
  });
  frames.aroundSystem = (system) => {
    const start = performance.now();
    return () => timings.set(system, (timings.get(system) ?? 0) + performance.now() - start);
  };
  return frameEvents(frames, 'end').pipe(
    // The result is a copy, because a paused loop may run render systems between frames.
    map(() => new Map(timings)),
    finalize(() => {
      removeListener();
      frames.aroundSystem = undefined;
    }),
  );
}
