type Listener = (message: unknown) => void;
interface History {
  actions: string[];
  computedStates: { state: unknown }[];
  currentStateIndex: number;
}

/** The extension's `connect` and its monitor. As there, states cross as JSON text. */
export class MockExtension {
  options: unknown;
  history: History = { actions: [], computedStates: [], currentStateIndex: 0 };
  listeners: Listener[] = [];
  /** Whether the monitor's button says that recording is paused. */
  showsPaused = false;
  /** The user's setting for actions to hide. */
  denylist: RegExp | undefined;
  #isPaused = false;
  readonly errors: string[] = [];

  connect(options: unknown) {
    const copy = <T>(value: T) => JSON.parse(JSON.stringify(value)) as T;
    this.options = options;
    return {
      init: (state: unknown, liftedState: Partial<History> & { isPaused?: boolean } = {}) => {
        const { isPaused = false, ...history } = copy(liftedState);
        const computedStates = [{ state: copy(state) }];
        this.history = { actions: [], computedStates, currentStateIndex: 0, ...history };
        this.showsPaused = isPaused;
        this.#isPaused ||= isPaused;
      },
      send: (action: { type: string }, state: unknown) => {
        if (this.#isPaused || this.denylist?.test(action.type)) return;
        this.history.actions.push(action.type);
        this.history.computedStates.push({ state: copy(state) });
        this.history.currentStateIndex = this.history.actions.length;
      },
      subscribe: (listener: Listener) => this.listeners.push(listener),
      unsubscribe: () => (this.listeners = []),
      error: (message: string) => this.errors.push(message),
    };
  }

  post(message: unknown): void {
    for (const listener of this.listeners) listener(message);
  }

  dispatch(type: string, fields: Record<string, unknown> = {}, state?: string): void {
    if (type === 'PAUSE_RECORDING') {
      this.#isPaused = fields.status === true;
      this.showsPaused = this.#isPaused;
    }
    this.post({ type: 'DISPATCH', payload: { type, ...fields }, state });
  }

  stateAt(index: number): string {
    return JSON.stringify(this.history.computedStates[index].state);
  }

  jump(actionId: number): void {
    this.dispatch('JUMP_TO_ACTION', { actionId }, this.stateAt(actionId));
  }
}
