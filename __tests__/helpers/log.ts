import type { Entity } from 'rx-world';
import { map, merge, type Observable } from 'rxjs';
import { nameOf, names } from './names';

/** What a log holds once its stream has completed. */
export const DONE = '(complete)';

interface EventSource {
  readonly added$: Observable<Entity>;
  readonly removed$: Observable<Entity>;
  readonly changed$: Observable<Entity>;
}

interface NetChange {
  readonly added: readonly Entity[];
  readonly removed: readonly Entity[];
  readonly changed: readonly Entity[];
}

/** Subscribes, and returns a growing array of each value, formatted as it arrives. */
export function record<T>(
  source$: Observable<T>,
  format: (value: T) => unknown = (value) => value,
  log: unknown[] = [],
): unknown[] {
  source$.subscribe({
    next: (value) => log.push(format(value)),
    error: (error: unknown) => log.push({ error }),
    complete: () => log.push(DONE),
  });
  return log;
}

/** Logs a query's events: `+a` when `a` enters, `-a` when it leaves, `~a` when it changes. */
export function watch(query: EventSource, log: unknown[] = []): unknown[] {
  const marked = (mark: string) => map((entity: Entity) => mark + nameOf(entity));
  const events$ = merge(
    query.added$.pipe(marked('+')),
    query.removed$.pipe(marked('-')),
    query.changed$.pipe(marked('~')),
  );
  return record(events$, undefined, log);
}

/** Writes one value of `changes$` as a line such as `+a +b -c ~d`. */
export function netChange({ added, removed, changed }: NetChange): string {
  return [
    ...names(added).map((name) => `+${name}`),
    ...names(removed).map((name) => `-${name}`),
    ...names(changed).map((name) => `~${name}`),
  ].join(' ');
}
