/** A message from the monitor. Nothing in it is trusted. */
export interface Message {
  readonly type?: unknown;
  readonly state?: unknown;
  readonly payload?: {
    readonly type?: unknown;
    readonly status?: unknown;
    readonly nextLiftedState?: {
      readonly computedStates?: readonly { readonly state?: unknown }[];
      readonly currentStateIndex?: number;
    };
  };
}

/** What the extension's `connect` gives. */
export interface Connection {
  /** Starts the monitor afresh, recording, and then lays `liftedState` over what it shows. */
  init(state: unknown, liftedState: { readonly isPaused: boolean }): void;
  /** The extension drops this while it is paused, and applies the user's filter to it. */
  send(action: { readonly type: string }, state: unknown): void;
  subscribe(listener: (message: Message | undefined) => void): unknown;
  unsubscribe(): void;
  error(message: string): void;
}

/** The monitor hides the others, such as skip and reorder, which need reducers to run again. */
const FEATURES = { pause: true, export: true, import: 'custom', jump: true };

/** Connects to the Redux DevTools extension, if it is installed. */
export function connectExtension(name: string, maxAge: number): Connection | undefined {
  const { __REDUX_DEVTOOLS_EXTENSION__: extension } = globalThis as {
    __REDUX_DEVTOOLS_EXTENSION__?: { connect(options: object): Connection };
  };
  return extension?.connect({ name, maxAge, features: { ...FEATURES } });
}
