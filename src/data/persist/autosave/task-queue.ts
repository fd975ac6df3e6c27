import { andThen, type MaybePromise } from './maybe-promise';

/** One use of a storage. */
export interface Task {
  /** A task takes the place of a waiting task of the same name just before it. */
  readonly name: 'write' | 'overwrite' | 'read' | 'reload' | 'clear';
  /** Gives whether the task succeeded. Must not throw or reject. */
  readonly run: () => MaybePromise<boolean>;
}

interface QueuedTask extends Task {
  readonly resolvers: ((hasSucceeded: boolean) => void)[];
}

/** Runs tasks one at a time, in order. */
export class TaskQueue {
  readonly #waiting: QueuedTask[] = [];
  readonly #onChange: () => void;
  #isRunning = false;

  /** `onChange` is called when a task has begun or ended. */
  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#isRunning;
  }

  /** Resolves to whether the task, or the one that took its place, succeeded. */
  add(task: Task): Promise<boolean> {
    return new Promise((resolve) => {
      const replaced = this.#waiting.at(-1)?.name === task.name ? this.#waiting.pop() : undefined;
      this.#waiting.push({ ...task, resolvers: [...(replaced?.resolvers ?? []), resolve] });
      if (!this.#isRunning) this.#runNext();
      this.#onChange();
    });
  }

  #runNext(): void {
    const task = this.#waiting.shift();
    this.#isRunning = !!task;
    if (!task) return;
    void andThen(task.run(), (hasSucceeded) => {
      for (const resolve of task.resolvers) resolve(hasSucceeded);
      this.#runNext();
      this.#onChange();
    });
  }
}
