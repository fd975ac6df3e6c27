import { EMPTY, filter, fromEvent, merge, switchMap, timer, type Observable } from 'rxjs';
import { checkArgument } from './check';

export type BrowserWindow = Window & typeof globalThis;

/** The window that a target is in; without one, the global window, if there is one. */
export function windowOf(target?: EventTarget): BrowserWindow | undefined {
  const node = target as Node | undefined;
  const document = (node?.ownerDocument ?? node) as Document | undefined;
  return (
    document?.defaultView ?? (target as BrowserWindow | undefined)?.window ?? globalThis.window
  );
}

export function checkTarget(operation: string, target: EventTarget | undefined): void {
  const isValid = target === undefined || typeof target?.addEventListener === 'function';
  checkArgument(isValid, operation, 'its target takes no listeners', 'Pass an element that exists');
}

/** A target's events, or none if there is no target. */
export function events$<T extends Event = Event>(
  target: EventTarget | undefined,
  type: string,
  options: AddEventListenerOptions = {},
): Observable<T> {
  return target?.addEventListener ? fromEvent<T>(target, type, options) : EMPTY;
}

/** The moments after which a release may never be reported: a blur, or the page being hidden. */
export function interruptions$(page: BrowserWindow | undefined): Observable<unknown> {
  const hidden$ = events$(page?.document, 'visibilitychange').pipe(
    filter(() => page!.document.hidden),
  );
  return merge(events$(page, 'blur'), hidden$);
}

/**
 * Emits when a context menu opens, which swallows releases without a blur. Whether the menu opens
 * is known only after every listener has run.
 */
export function contextMenus$(page: BrowserWindow | undefined): Observable<unknown> {
  return events$(page, 'contextmenu', { capture: true }).pipe(
    switchMap((event) => timer(0).pipe(filter(() => !event.defaultPrevented))),
  );
}

/** The element that an event began at. The path reaches into open shadow roots, unlike `target`. */
export function eventOrigin(event: Event): Element {
  return (event.composedPath()[0] ?? event.target) as Element;
}

/** How many devices rely on the `touch-action` that `disableTouchScrolling` set. */
const touchActionUsers = /* @__PURE__ */ new WeakMap<CSSStyleDeclaration, number>();

/** Keeps the browser from taking touches on an element for scrolling. Returns a function that undoes this. */
export function disableTouchScrolling(target: EventTarget | undefined): () => void {
  const style = (target as HTMLElement | undefined)?.style;
  if (!style || (style.touchAction && !touchActionUsers.get(style))) return () => {};
  touchActionUsers.set(style, (touchActionUsers.get(style) ?? 0) + 1);
  style.touchAction ||= 'none';
  return () => {
    const remaining = touchActionUsers.get(style)! - 1;
    touchActionUsers.set(style, remaining);
    if (remaining === 0) style.touchAction = '';
  };
}
