import { EMPTY, filter, fromEvent, merge, switchMap, timer, type Observable } from 'rxjs';
import { check } from './check';

export type Page = Window & typeof globalThis;

/** The window that a target is in; without one, the global window, if there is one. */
export function pageOf(target?: EventTarget): Page | undefined {
  const node = target as Node | undefined;
  const document = (node?.ownerDocument ?? node) as Document | undefined;
  return document?.defaultView ?? (target as Page | undefined)?.window ?? globalThis.window;
}

export function checkTarget(operation: string, target: EventTarget | undefined): void {
  const isValid = target === undefined || typeof target?.addEventListener === 'function';
  check(isValid, operation, 'its target takes no listeners', 'Pass an element that exists');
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
export function interruptions$(page: Page | undefined): Observable<unknown> {
  const hidden$ = events$(page?.document, 'visibilitychange').pipe(
    filter(() => page!.document.hidden),
  );
  return merge(events$(page, 'blur'), hidden$);
}

/** The context menu takes releases without a blur. Whether it opens is known only after every listener. */
export function contextMenus$(page: Page | undefined): Observable<unknown> {
  return events$(page, 'contextmenu', { capture: true }).pipe(
    switchMap((event) => timer(0).pipe(filter(() => !event.defaultPrevented))),
  );
}

/** The element that an event began at. The path reaches into open shadow roots, unlike `target`. */
export function originOf(event: Event): Element {
  return (event.composedPath()[0] ?? event.target) as Element;
}

/** How many devices rely on the `touch-action` that `claimTouches` set. */
const claims = /* @__PURE__ */ new WeakMap<CSSStyleDeclaration, number>();

/** Keeps the browser from taking touches on an element for scrolling. Returns the undo. */
export function claimTouches(target: EventTarget | undefined): () => void {
  const style = (target as HTMLElement | undefined)?.style;
  if (!style || (style.touchAction && !claims.get(style))) return () => {};
  claims.set(style, (claims.get(style) ?? 0) + 1);
  style.touchAction ||= 'none';
  return () => {
    const left = claims.get(style)! - 1;
    claims.set(style, left);
    if (left === 0) style.touchAction = '';
  };
}
