/** An object that can be disposed, as super-ecs names it. A `DisposeBag` is one, and takes one. */
export interface Disposable {
  /** Releases what the object holds. */
  dispose(): void;
}

/** A function for a `DisposeBag` to call at disposal. */
export type DisposeCallback = () => void;
