import type { Observable } from 'rxjs';
import { addListener } from '../../support/listeners';
import { stream } from '../delivery/queued-subscriber';
import type { Frames, Moment } from './frames';
import type { WorldTime } from './tick';

/** Emits a copy of the clock at one moment of every frame. */
export function momentEvents(
  { queue, moments, time }: Frames,
  wanted: Moment,
): Observable<WorldTime> {
  return stream(queue, (output) =>
    output.addTeardown(
      addListener(moments, (moment) => moment === wanted && output.emit({ ...time })),
    ),
  );
}
