import type { Subscriber } from 'rxjs';
import type { ComponentHooks } from '../component/types';
import { catchRejection } from '../../support/errors/promises';
import type { Change } from '../changes/change';
import type { Listener } from '../../support/listeners';
import type { DeliveryQueue } from './delivery-queue';
import { QueuedSubscriber } from './queued-subscriber';

/** A tap that queues `onAttach` and `onDetach`, so that they are called as subscribers are. */
export function queueHooks(queue: DeliveryQueue): Listener<Change> {
  const output = new QueuedSubscriber(
    { next: (hook) => catchRejection(hook()) } as Subscriber<() => unknown>,
    queue,
  );
  return ({ op, entity, value, replaced }) => {
    if (replaced?.value === value) return;
    const gone: ComponentHooks | undefined = op === 'remove' ? value : replaced?.value;
    if (gone) output.emit(() => gone.onDetach?.(entity));
    if (op === 'add' || replaced) output.emit(() => (value as ComponentHooks).onAttach?.(entity));
  };
}
