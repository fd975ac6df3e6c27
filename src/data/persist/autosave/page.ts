import { EMPTY, filter, fromEvent, merge, Observable } from 'rxjs';

/** Nothing on subscribe, then each moment after which the page may never run again. Never completes in a page. */
export function pageHidden$(): Observable<unknown> {
  const page = pageWindow();
  if (!page) return EMPTY;
  const hidden$ = fromEvent(page.document, 'visibilitychange').pipe(filter(isPageHidden));
  return merge(hidden$, fromEvent(page, 'pagehide'));
}

export function isPageHidden(): boolean {
  return pageWindow()?.document.hidden ?? false;
}

/**
 * Nothing on subscribe, then each moment at which another autosave than `ownId` may have written
 * to a key. Never completes in a page.
 */
export function otherSaves$(key: string, ownId: string): Observable<unknown> {
  const page = pageWindow();
  if (!page) return EMPTY;
  const message$ = new Observable<void>((subscriber) => {
    const channel = openChannel(key);
    channel?.addEventListener('message', ({ data }) => {
      if (data !== ownId) subscriber.next();
    });
    return () => channel?.close();
  });
  const storage$ = fromEvent<StorageEvent>(page, 'storage').pipe(
    filter((event) => event.key === key || event.key === null),
  );
  // A page that was frozen has missed the messages.
  const shown$ = fromEvent(page.document, 'visibilitychange').pipe(filter(() => !isPageHidden()));
  return merge(message$, storage$, shown$);
}

/** Tells the other tabs that a key was written. */
export function announceSave(key: string, ownId: string): void {
  const channel = openChannel(key);
  channel?.postMessage(ownId);
  channel?.close();
}

function openChannel(key: string): BroadcastChannel | undefined {
  const Channel = pageWindow()?.BroadcastChannel;
  return Channel && new Channel(`rx-world autosave ${key}`);
}

function pageWindow(): (Window & typeof globalThis) | undefined {
  return typeof document === 'undefined' ? undefined : (document.defaultView ?? undefined);
}
