import { isEntityWrite, RevertibleValue, type RollbackScope, type Write } from '../../internal';

const MAX_NAMES = 4;

/** Gathers the name of the next action from the writes that go into it. */
export class ActionNames {
  readonly #names: RevertibleValue<readonly string[]>;

  constructor(scope: RollbackScope) {
    this.#names = new RevertibleValue<readonly string[]>(scope, []);
  }

  get isEmpty(): boolean {
    return this.#names.value.length === 0;
  }

  /** Adds the name of the write's batch or, if it has none, a description of the write. */
  add(write: Write, batchName: string | undefined): void {
    const names = this.#names.value;
    if (names.length > MAX_NAMES) return;
    const name = batchName ?? nameOfWrite(write);
    if (!names.includes(name)) this.#names.value = [...names, name];
  }

  /** Returns the action's name, and starts on the next action. */
  take(): string {
    const names = this.#names.value.map((name, index) => (index < MAX_NAMES ? name : '…'));
    this.#names.value = [];
    return names.join(', ');
  }
}

function nameOfWrite(write: Write): string {
  if (isEntityWrite(write)) return write.op === 'enter' ? 'spawn' : 'destroy';
  return `${write.op} ${write.kind.name}`;
}
