import { andThen, type Eventual } from './eventual';

/** One use of a storage. */
export interface Task {
  /** A task takes the place of a waiting task of the same name just before it. */
  readonly name: 'write' | 'overwrite' | 'read' | 'reload' | 'clear';
  /** Gives whether it succeeded. It must not throw or reject. */
  readonly run: () => Eventual<boolean>;
}

interface QueuedTask extends Task {
  readonly waiters: ((hasSucceeded: boolean) => void)[];
}

/** Runs tasks one at a time, in order. */
export class TaskQueue {
  readonly #waiting: QueuedTask[] = [];
  readonly #changed: () => void;
  #isRunning = false;

  /** `changed` is called when a task has begun or ended. */
  constructor(changed: () => void) {
    this.#changed = changed;
  }

  get isBusy(): boolean {
    return this.#isRunning;
  }

  /** Resolves to whether the task, or the one that took its place, succeeded. */
  add(task: Task): Promise<boolean> {
    return new Promise((resolve) => {
      const replaced = this.#waiting.at(-1)?.name === task.name ? this.#waiting.pop() : undefined;
      this.#waiting.push({ ...task, waiters: [...(replaced?.waiters ?? []), resolve] });
      if (!this.#isRunning) this.#runNext();
      this.#changed();
    });
  }

  #runNext(): void {
    const task = this.#waiting.shift();
    this.#isRunning = !!task;
    if (!task) return;
    void andThen(task.run(), (hasSucceeded) => {
      for (const resolve of task.waiters) resolve(hasSucceeded);
      this.#runNext();
      this.#changed();
    });
  }
}
