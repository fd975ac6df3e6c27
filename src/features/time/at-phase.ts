import { Observable, type MonoTypeOperatorFunction } from 'rxjs';
import { frameEvents } from '../../core/system/frame-events';
import { expectPhase, type Phase } from '../../core/system/options';
import { framesOf, type World } from '../../core/world/world';

/**
 * Holds a stream's values until a phase next begins, and then emits them in order, before that
 * phase's systems. Completion waits for the values that are held; an error does not. When the world
 * is disposed, it emits what it holds and completes.
 */
export function atPhase<T>(world: World, phase: Phase): MonoTypeOperatorFunction<T> {
  const frames = framesOf(world, 'hold values');
  expectPhase('hold values', phase);
  return (source$) =>
    new Observable((subscriber) => {
      const held: T[] = [];
      let isSourceComplete = false;
      const release = (): void => {
        for (const value of held.splice(0)) subscriber.next(value);
        if (isSourceComplete && held.length === 0) subscriber.complete();
      };
      const end = (): void => {
        release();
        subscriber.complete();
      };
      subscriber.add(frameEvents(frames, phase).subscribe({ next: release, complete: end }));
      return source$.subscribe({
        next: (value) => held.push(value),
        error: (error: unknown) => subscriber.error(error),
        complete() {
          isSourceComplete = true;
          if (held.length === 0) subscriber.complete();
        },
      });
    });
}
