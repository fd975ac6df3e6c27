import type { Input } from './movement';

export const ROOM_TYPE = 'orbs';
export const MAX_NAME_LENGTH = 16;
/** How long a player whose connection drops can come back to the same entity. */
export const SEAT_SECONDS = 20;

export interface JoinOptions {
  readonly name: string;
  /** Players who give the same arena share a room, until it is full. */
  readonly arena: string;
}

export interface NumberedInput extends Input {
  /** Greater than that of each earlier input on the same connection. */
  readonly sequence: number;
}

/** All that a client can say. Only `Input` affects the world. */
export const ToServer = {
  /** Carries a `NumberedInput`. */
  Input: 'input',
  /** Asks for the full state, and the patches after it. */
  Sync: 'sync',
  /** Asks for a snapshot to compare the replica with. */
  Audit: 'audit',
} as const;

export const ToClient = {
  Patch: 'patch',
  Snapshot: 'snapshot',
  /** Carries the reason why a message was ignored. */
  Refused: 'refused',
} as const;
