/**
 * Returns a function that has `work` run when the running code has ended. Calls that are made before
 * then share that one run.
 */
export function microtaskScheduler(work: () => void): () => void {
  let isScheduled = false;
  return () => {
    if (isScheduled) return;
    isScheduled = true;
    void Promise.resolve().then(() => {
      isScheduled = false;
      work();
    });
  };
}
