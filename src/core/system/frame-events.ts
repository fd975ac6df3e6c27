import type { Observable } from 'rxjs';
import { addListener } from '../../support/listeners';
import { stream } from '../delivery/queued-subscriber';
import type { Frames, FrameStage } from './frames';
import type { WorldTime } from './tick';

/** Emits a copy of the clock at one stage of every frame. */
export function frameEvents(
  { queue, stageListeners, time }: Frames,
  wanted: FrameStage,
): Observable<WorldTime> {
  return stream(queue, (output) =>
    output.addTeardown(
      addListener(stageListeners, (stage) => {
        if (stage === wanted) output.emit({ ...time });
      }),
    ),
  );
}
