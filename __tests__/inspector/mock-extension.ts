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
  readonly errors: string[] = [];

  connect(options: unknown) {
    const copy = <T>(value: T) => JSON.parse(JSON.stringify(value)) as T;
    this.options = options;
    return {
      init: (state: unknown) => {
        const computedStates = [{ state: copy(state) }];
        this.history = { actions: [], computedStates, currentStateIndex: 0 };
      },
      send: (action: { type: string } | null, state: unknown) => {
        if (!action) return void (this.history = copy(state as History));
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

  dispatch(type: string, fields: object = {}, state?: string): void {
    this.post({ type: 'DISPATCH', payload: { type, ...fields }, state });
  }

  stateAt(index: number): string {
    return JSON.stringify(this.history.computedStates[index].state);
  }

  jump(actionId: number): void {
    this.dispatch('JUMP_TO_ACTION', { actionId }, this.stateAt(actionId));
  }
}
