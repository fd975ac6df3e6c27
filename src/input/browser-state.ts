import { defer, merge, Observable, of } from 'rxjs';
import { watch$ } from './buttons';
import { events$, pageOf, type Page } from './dom';

/** A size in CSS pixels. */
export interface ViewSize {
  /** Across. */
  readonly width: number;
  /** Down. */
  readonly height: number;
}

/** Looks for the window only on subscribe, and gives `fallback` where there is none. */
function onPage$<T>(
  fallback: T,
  state$: (page: Page) => Observable<T>,
  target?: Element,
): Observable<T> {
  return defer(() => {
    const page = pageOf(target);
    return page ? state$(page) : of(fallback);
  });
}

function ofDocument$<T>(fallback: T, type: string, read: (document: Document) => T): Observable<T> {
  return onPage$(fallback, ({ document }) => watch$(events$(document, type), () => read(document)));
}

function media$<T>(query: string, yes: T, no: T): Observable<T> {
  return onPage$(no, (page) => {
    const list = page.matchMedia?.(query);
    return watch$(events$(list, 'change'), () => (list?.matches ? yes : no));
  });
}

/** Whether the page can be seen: on subscribe, then at each change. Without a DOM, `true` and done. */
export function pageVisible$(): Observable<boolean> {
  return ofDocument$(true, 'visibilitychange', ({ hidden }) => !hidden);
}

/** Whether the page has the focus: on subscribe, then at each change. Without a DOM, `true` and done. */
export function pageFocused$(): Observable<boolean> {
  return onPage$(true, (page) =>
    watch$(merge(events$(page, 'focus'), events$(page, 'blur')), () => page.document.hasFocus()),
  );
}

/** Whether an element is fullscreen: on subscribe, then at each change. Without a DOM, `false` and done. */
export function fullscreen$(): Observable<boolean> {
  return ofDocument$(false, 'fullscreenchange', (document) => !!document.fullscreenElement);
}

/** Whether the pointer is locked: on subscribe, then at each change. Without a DOM, `false` and done. */
export function pointerLocked$(): Observable<boolean> {
  return ofDocument$(false, 'pointerlockchange', (document) => !!document.pointerLockElement);
}

/** The viewport's shape: on subscribe, then at each change. Without a DOM, `'landscape'` and done. */
export function orientation$(): Observable<'portrait' | 'landscape'> {
  return media$('(orientation: portrait)', 'portrait', 'landscape');
}

/** How exact the main pointer is: on subscribe, then at each change. Without a DOM, `'fine'` and done. */
export function pointerPrecision$(): Observable<'coarse' | 'fine'> {
  return media$('(pointer: coarse)', 'coarse', 'fine');
}

/** An element's inner size, or the window's: on subscribe, then at each change. Without a DOM, zero and done. */
export function viewSize$(element?: Element): Observable<ViewSize> {
  const size$ = (page: Page): Observable<ViewSize> =>
    watch$(
      element && page.ResizeObserver ? resizes$(page, element) : events$(page, 'resize'),
      () => ({
        width: element?.clientWidth ?? page.innerWidth,
        height: element?.clientHeight ?? page.innerHeight,
      }),
      (a, b) => a.width === b.width && a.height === b.height,
    );
  return onPage$({ width: 0, height: 0 }, size$, element);
}

function resizes$(page: Page, element: Element): Observable<void> {
  return new Observable((subscriber) => {
    const observer = new page.ResizeObserver(() => subscriber.next());
    observer.observe(element);
    return () => observer.disconnect();
  });
}
