import { Observable } from 'rxjs';

/** Hands an error to RxJS's report of unhandled errors, which RxJS does not export. */
export function report(error: unknown): void {
  new Observable((subscriber) => subscriber.error(error)).subscribe();
}
