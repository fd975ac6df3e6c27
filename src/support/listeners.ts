/**
 * A listener that is called in the middle of a write. It takes a note or queues a value; it never
 * writes, throws or calls a subscriber.
 */
export type Listener<T> = (value: T) => void;

/** Takes a tap off again. */
export type RemoveListener = () => void;

export function addListener<T>(taps: T[], listener: T): RemoveListener {
  taps.push(listener);
  return () => {
    const at = taps.indexOf(listener);
    if (at >= 0) taps.splice(at, 1);
  };
}

export function notifyAll<T>(taps: readonly Listener<T>[], value: T): void {
  for (let i = 0; i < taps.length; i++) taps[i](value);
}
