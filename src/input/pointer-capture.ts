import { filter, type Subscription } from 'rxjs';
import { events$, originOf, pageOf } from './dom';

const FRAME = /^(iframe|frame|object|embed)$/;

/**
 * Captures a pointer that `isHeld` as it enters a frame, which would otherwise get its moves and its
 * release. Capturing any sooner would redirect the page's own clicks and hovers.
 */
export function captureOverFrames(
  target: EventTarget | undefined,
  isHeld: (pointerId: number) => boolean,
): Subscription {
  const page = pageOf(target);
  return events$<PointerEvent>(page, 'pointerover', { capture: true })
    .pipe(filter((event) => isHeld(event.pointerId) && FRAME.test(originOf(event).localName)))
    .subscribe(({ pointerId }) => {
      try {
        page!.document.documentElement.setPointerCapture(pointerId);
      } catch {
        // The browser refuses a pointer that is no longer down, and any under pointer lock.
      }
    });
}
