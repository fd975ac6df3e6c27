import type { Frames } from '../core/system/frames';
import { statePerStore } from '../core/storage/store';
import { framesOf } from '../core/world/world';

/** Counts the moments at which a world's frames may have made direct writes. */
export class FrameProgress {
  readonly #frames: Frames;
  #count = 0;
  #hook: Frames['aroundSystem'];

  constructor(frames: Frames) {
    this.#frames = frames;
    frames.stageListeners.add((stage) => {
      if (stage === 'start' || stage === 'end') this.#count++;
    });
  }

  /** Differs from its last value if a frame has started or ended since, or a system has. */
  get count(): number {
    if (!this.#hook || this.#frames.aroundSystem !== this.#hook) this.#installHook();
    return this.#count;
  }

  /** Timings replace the hook when they start and stop, so systems may have run uncounted. */
  #installHook(): void {
    const otherHook = this.#frames.aroundSystem;
    this.#hook = (system) => {
      const afterSystem = otherHook?.(system);
      this.#count++;
      return () => {
        this.#count++;
        afterSystem?.();
      };
    };
    this.#frames.aroundSystem = this.#hook;
    this.#count++;
  }
}

export const frameProgressOf = /* @__PURE__ */ statePerStore(
  (store) => new FrameProgress(framesOf(store.world!, 'follow frames')),
);
