import { RevertibleValue, type Kind, type RollbackScope, type Write } from '../../internal';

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
  add(op: Write['op'], kind: Kind | undefined, batchName: string | undefined): void {
    const names = this.#names.value;
    if (names.length > MAX_NAMES) return;
    const name = batchName ?? nameOfWrite(op, kind);
    if (!names.includes(name)) this.#names.value = [...names, name];
  }

  /** Returns the action's name, and starts on the next action. */
  take(): string {
    const names = this.#names.value.map((name, index) => (index < MAX_NAMES ? name : '…'));
    this.#names.value = [];
    return names.join(', ');
  }
}

/** `kind` is absent for an entity that enters or leaves. */
function nameOfWrite(op: Write['op'], kind: Kind | undefined): string {
  if (kind) return `${op} ${kind.name}`;
  return op === 'enter' ? 'spawn' : 'destroy';
}
