import type { Subscription } from 'rxjs';

/**
 * Lets `using` end `target`. The tag keeps Vue from wrapping `target`, and the three.js objects in
 * it, in proxies, which a renderer cannot draw.
 */
export function toHandle<T extends object>(
  target: T,
  tag: string,
  dispose: () => void,
): T & Disposable {
  return Object.defineProperties(target, {
    [Symbol.toStringTag]: { value: tag },
    [Symbol.dispose]: { value: dispose },
  }) as T & Disposable;
}

export function toSubscriptionHandle(subscription: Subscription): Subscription & Disposable {
  return toHandle(subscription, 'Subscription', () => subscription.unsubscribe());
}
