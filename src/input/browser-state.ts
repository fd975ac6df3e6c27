import { defer, merge, Observable, of } from 'rxjs';
import { watchValue$ } from './buttons';
import { events$, windowOf, type BrowserWindow } from './dom';

/** A size in CSS pixels. */
export interface ViewSize {
  /** Across. */
  readonly width: number;
  /** Down. */
  readonly height: number;
}

/** Looks for the window only on subscribe, and gives `fallback` where there is none. */
function fromWindow$<T>(
  fallback: T,
  state$: (page: BrowserWindow) => Observable<T>,
  target?: Element,
): Observable<T> {
  return defer(() => {
    const page = windowOf(target);
    return page ? state$(page) : of(fallback);
  });
}

function fromDocument$<T>(
  fallback: T,
  type: string,
  read: (document: Document) => T,
): Observable<T> {
  return fromWindow$(fallback, ({ document }) =>
    watchValue$(events$(document, type), () => read(document)),
  );
}

function fromMediaQuery$<T>(query: string, ifMatching: T, otherwise: T): Observable<T> {
  return fromWindow$(otherwise, (page) => {
    const list = page.matchMedia?.(query);
    return watchValue$(events$(list, 'change'), () => (list?.matches ? ifMatching : otherwise));
  });
}

/** Whether the page can be seen: on subscribe, then at each change. Without a DOM, `true` and done. */
export function pageVisible$(): Observable<boolean> {
  return fromDocument$(true, 'visibilitychange', ({ hidden }) => !hidden);
}

/** Whether the page has the focus: on subscribe, then at each change. Without a DOM, `true` and done. */
export function pageFocused$(): Observable<boolean> {
  return fromWindow$(true, (page) =>
    watchValue$(merge(events$(page, 'focus'), events$(page, 'blur')), () =>
      page.document.hasFocus(),
    ),
  );
}

/** Whether an element is fullscreen: on subscribe, then at each change. Without a DOM, `false` and done. */
export function fullscreen$(): Observable<boolean> {
  return fromDocument$(false, 'fullscreenchange', (document) => !!document.fullscreenElement);
}

/** Whether the pointer is locked: on subscribe, then at each change. Without a DOM, `false` and done. */
export function pointerLocked$(): Observable<boolean> {
  return fromDocument$(false, 'pointerlockchange', (document) => !!document.pointerLockElement);
}

/** The viewport's shape: on subscribe, then at each change. Without a DOM, `'landscape'` and done. */
export function orientation$(): Observable<'portrait' | 'landscape'> {
  return fromMediaQuery$('(orientation: portrait)', 'portrait', 'landscape');
}

/** How exact the main pointer is: on subscribe, then at each change. Without a DOM, `'fine'` and done. */
export function pointerPrecision$(): Observable<'coarse' | 'fine'> {
  return fromMediaQuery$('(pointer: coarse)', 'coarse', 'fine');
}

/** An element's inner size, or the window's: on subscribe, then at each change. Without a DOM, zero and done. */
export function viewSize$(element?: Element): Observable<ViewSize> {
  const size$ = (page: BrowserWindow): Observable<ViewSize> =>
    watchValue$(
      element && page.ResizeObserver ? resizes$(page, element) : events$(page, 'resize'),
      () => ({
        width: element?.clientWidth ?? page.innerWidth,
        height: element?.clientHeight ?? page.innerHeight,
      }),
      (a, b) => a.width === b.width && a.height === b.height,
    );
  return fromWindow$({ width: 0, height: 0 }, size$, element);
}

function resizes$(page: BrowserWindow, element: Element): Observable<void> {
  return new Observable((subscriber) => {
    const observer = new page.ResizeObserver(() => subscriber.next());
    observer.observe(element);
    return () => observer.disconnect();
  });
}
