import { firstValueFrom, map, merge, Subject } from 'rxjs';
import { events$, windowOf } from './dom';

/** Makes an element, or the page, fullscreen. Call it from a user's gesture. Resolves to whether it worked. */
export async function enterFullscreen(element?: Element): Promise<boolean> {
  const target = element ?? windowOf()?.document.documentElement;
  if (!target?.requestFullscreen) return false;
  return target.requestFullscreen().then(
    () => true,
    () => false,
  );
}

/** Locks the pointer to an element. Call it from a user's gesture. Resolves to whether it worked. */
export async function enterPointerLock(
  element: Element,
  options?: PointerLockOptions,
): Promise<boolean> {
  if (!element?.requestPointerLock) return false;
  const isLocked = (): boolean =>
    (element.getRootNode() as Document).pointerLockElement === element;
  if (isLocked()) return true;
  const { ownerDocument: document } = element;
  const settled$ = new Subject<void>();
  // Older browsers return no promise, and answer with an event alone.
  const request = element.requestPointerLock(options) as Promise<void> | undefined;
  const settle = (): void => settled$.next();
  request?.then(settle, settle);
  const answer$ = merge(
    settled$,
    events$(document, 'pointerlockchange'),
    events$(document, 'pointerlockerror'),
  );
  return firstValueFrom(answer$.pipe(map(isLocked)));
}
