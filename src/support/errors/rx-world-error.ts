/** What kind of misuse an {@link RxWorldError} reports. Codes are stable; messages are not. */
export type ErrorCode =
  | 'ASYNC_BATCH'
  | 'CHUNK_LOCKED'
  | 'DISPOSED'
  | 'DUPLICATE_KEY'
  | 'DUPLICATE_SYSTEM'
  | 'ENDLESS_REACTION'
  | 'INVALID_ARGUMENT'
  | 'INVALID_COMPONENT'
  | 'INVALID_DATA'
  | 'INVALID_SYSTEM'
  | 'INVALID_TICK'
  | 'INVALID_TYPE'
  | 'MISSING_COMPONENT'
  | 'NESTED_UPDATE'
  | 'NEWER_VERSION'
  | 'NO_WORLD'
  | 'NOT_SINGLE'
  | 'OTHER_WORLD'
  | 'RELATION_CYCLE'
  | 'SYSTEM_ORDER'
  | 'TOO_LARGE'
  | 'UNANNOUNCED_WRITE'
  | 'UNFOLLOWED_READ'
  | 'UNKNOWN_NAME'
  | 'UNSAVABLE'
  | 'WORLD_DISPOSED';

/** The error for every misuse. Its message names the operation, the cause and the remedy. */
export class RxWorldError extends Error {
  /** Always `'RxWorldError'`. */
  override readonly name = 'RxWorldError';

  /** Makes an error with a code and a message. */
  constructor(
    /** The kind of misuse, for programs to test. */
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}
