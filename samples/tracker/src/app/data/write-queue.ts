import { Injectable, signal } from '@angular/core';

/** Sends the writes to one issue one at a time, so that the server commits them in the user's order. */
@Injectable({ providedIn: 'root' })
export class WriteQueue {
  private readonly lastWrites = new Map<number, Promise<unknown>>();
  private readonly serverIds = signal<Record<number, number>>({});

  /** The server's id for a temporary id, once that is known. Any other id is returned as it is. */
  currentId(id: number): number {
    return this.serverIds()[id] ?? id;
  }

  setServerId(temporaryId: number, serverId: number): void {
    this.serverIds.update((ids) => ({ ...ids, [temporaryId]: serverId }));
    this.lastWrites.set(serverId, this.lastWrites.get(temporaryId)!);
  }

  /** Calls `send` with the current id, when the earlier writes to that issue have ended. */
  add<Reply>(id: number, send: (id: number) => Promise<Reply>): Promise<Reply> {
    const key = this.currentId(id);
    const start = () => send(this.currentId(id));
    const write = (this.lastWrites.get(key) ?? Promise.resolve()).then(start, start);
    this.lastWrites.set(key, write);
    return write;
  }
}
