import type { Subscriber } from 'rxjs';
import type { ComponentHooks } from '../component/types';
import { catchRejection } from '../errors/promises';
import type { Change } from '../record/change';
import type { Tap } from '../record/taps';
import type { Queue } from './queue';
import { Sink } from './sink';

/** A tap that queues `onAttach` and `onDetach`, so that they are called as subscribers are. */
export function queueHooks(queue: Queue): Tap<Change> {
  const sink = new Sink(
    { next: (hook) => catchRejection(hook()) } as Subscriber<() => unknown>,
    queue,
  );
  return ({ op, entity, value, replaced }) => {
    if (replaced?.value === value) return;
    const gone: ComponentHooks | undefined = op === 'remove' ? value : replaced?.value;
    if (gone) sink.emit(() => gone.onDetach?.(entity));
    if (op === 'add' || replaced) sink.emit(() => (value as ComponentHooks).onAttach?.(entity));
  };
}
