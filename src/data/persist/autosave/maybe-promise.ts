import { isPromise } from '../../../internal';

/** What a storage gives. With a synchronous storage, all that follows happens at once too. */
export type MaybePromise<T> = T | PromiseLike<T>;

/** Like `then`, but calls `next` at once unless `value` is a promise. */
export function andThen<T, Next>(
  value: MaybePromise<T>,
  next: (value: T) => MaybePromise<Next>,
): MaybePromise<Next> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Gives the result of `call`, or of `recover` if the call throws or rejects. */
export function orElse<T>(
  call: () => MaybePromise<T>,
  recover: (error: unknown) => T,
): MaybePromise<T> {
  try {
    const result = call();
    return isPromise(result) ? Promise.resolve(result).catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}
