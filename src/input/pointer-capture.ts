import { filter, type Subscription } from 'rxjs';
import { events$, eventOrigin, windowOf } from './dom';

const FRAME_TAGS = /^(iframe|frame|object|embed)$/;

/**
 * Captures a pointer that `isHeld` as it enters an iframe, which would otherwise get its moves and its
 * release. Capturing any sooner would redirect the page's own clicks and hovers.
 */
export function captureOverFrames(
  target: EventTarget | undefined,
  isHeld: (pointerId: number) => boolean,
): Subscription {
  const page = windowOf(target);
  return events$<PointerEvent>(page, 'pointerover', { capture: true })
    .pipe(
      filter((event) => isHeld(event.pointerId) && FRAME_TAGS.test(eventOrigin(event).localName)),
    )
    .subscribe(({ pointerId }) => {
      try {
        page!.document.documentElement.setPointerCapture(pointerId);
      } catch {
        // The browser refuses a pointer that is no longer down, and any under pointer lock.
      }
    });
}
