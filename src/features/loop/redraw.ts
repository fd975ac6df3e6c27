import type { Frames } from '../../core/system/frames';

/**
 * Runs the render phase alone, with no time passing, which does not count as a frame. Does nothing
 * during a frame.
 */
export function redraw({ time, queue, schedule, stageListeners }: Frames): void {
  if (queue.inFrame) return;
  const { delta } = time;
  time.delta = 0;
  time.phase = 'render';
  queue.inFrame = true;
  try {
    stageListeners.notify('render');
    queue.deliver();
    schedule.run('render', 0, 0);
  } finally {
    time.delta = delta;
    time.phase = undefined;
    queue.inFrame = false;
    queue.deliver();
  }
}
