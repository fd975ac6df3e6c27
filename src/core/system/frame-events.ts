import type { Observable } from 'rxjs';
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
      stageListeners.add((stage) => {
        if (stage === wanted) output.emit({ ...time });
      }),
    ),
  );
}
