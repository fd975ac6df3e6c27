import type { Subscriber } from 'rxjs';
import type { ComponentHooks } from '../component/types';
import { catchRejection } from '../../support/errors/promises';
import type { Change } from '../changes/change';
import type { Tap } from '../../support/listeners';
import type { Queue } from './delivery-queue';
import { Sink } from './queued-subscriber';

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
