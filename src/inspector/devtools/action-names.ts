import { isEntityWrite, type StreamOutput, type Write } from '../../internal';

const MAX_NAMES = 4;

/** Gathers the name of the next action from the writes that go into it. */
export class ActionNames {
  readonly #names = new Set<string>();

  get isEmpty(): boolean {
    return this.#names.size === 0;
  }

  note(write: Write, action: string | undefined, output: StreamOutput<unknown>): void {
    if (this.#names.size > MAX_NAMES) return;
    const name = action ?? nameOfWrite(write);
    if (this.#names.has(name)) return;
    this.#names.add(name);
    output.onRollback(() => this.#names.delete(name));
  }

  /** Gives the name, and starts afresh. */
  take(): string {
    const names = [...this.#names].map((name, index) => (index < MAX_NAMES ? name : '…'));
    this.#names.clear();
    return names.join(', ');
  }
}

function nameOfWrite(write: Write): string {
  if (isEntityWrite(write)) return write.op === 'enter' ? 'spawn' : 'destroy';
  return `${write.op} ${write.kind.name}`;
}
