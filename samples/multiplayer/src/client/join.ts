import { Client, ErrorCode, type Room } from 'colyseus.js';
import { defer, firstValueFrom, retry, throwError, timer } from 'rxjs';
import { ROOM_TYPE, type JoinOptions } from '../common/protocol';

const RETRY_MS = 500;
const ATTEMPT_MS = 5000;
const client = new Client(location.origin);
const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

/** Takes a new seat. Rejects only if the server refuses the options. */
export function join(options: JoinOptions): Promise<Room> {
  return keepTrying(
    () => client.joinOrCreate(ROOM_TYPE, options),
    (error) => codeOf(error) === ErrorCode.AUTH_FAILED,
  );
}

/** Returns to a seat. A refusal is tried again: the server may not yet know that the old socket is dead. */
export function resume(token: string, seconds: number): Promise<Room | undefined> {
  const deadline = Date.now() + seconds * 1000;
  return keepTrying(
    () => client.reconnect(token),
    (error) => codeOf(error) === ErrorCode.MATCHMAKE_INVALID_ROOM_ID || Date.now() > deadline,
  ).catch(() => undefined);
}

function keepTrying(
  attempt: () => Promise<Room>,
  isFinal: (error: unknown) => boolean,
): Promise<Room> {
  const delay = (error: unknown) => (isFinal(error) ? throwError(() => error) : timer(RETRY_MS));
  return firstValueFrom(defer(() => withTimeout(attempt())).pipe(retry({ delay })));
}

/** On a silent link, an attempt neither succeeds nor fails. A room that comes too late is left. */
function withTimeout(attempt: Promise<Room>): Promise<Room> {
  return new Promise((resolve, reject) => {
    const timeout = setTimeout(() => {
      reject(new Error('The server did not answer.'));
      attempt.then((room) => room.leave()).catch(() => {});
    }, ATTEMPT_MS);
    attempt.then(resolve, reject).finally(() => clearTimeout(timeout));
  });
}
