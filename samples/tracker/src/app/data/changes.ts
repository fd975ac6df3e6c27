import { inject, Injectable } from '@angular/core';
import type { Entity } from 'rx-world';
import { injectWorld } from 'rx-world/angular';
import { optimistically } from 'rx-world/sync';
import { defer, firstValueFrom, type Observable } from 'rxjs';
import type { Deletion, IssueFields } from '../../../server/api';
import { IssueStore } from './issue-store';
import { Issue, Recent, temporaryId } from './model';
import { TrackerApi } from './tracker-api';
import { WriteQueue } from './write-queue';

export interface Change {
  /** Such as `delete “Fix the login”`. */
  readonly label: string;
  /** Shows the change on subscribe and sends it. An error takes the change back. */
  readonly request$: Observable<unknown>;
  /** The change that undoes this one, or nothing if others have overwritten all of it. */
  inverse(): Change | undefined;
}

/** Builds the optimistic writes. Each method returns nothing if there is nothing to change. */
@Injectable({ providedIn: 'root' })
export class Changes {
  private readonly api = inject(TrackerApi);
  private readonly queue = inject(WriteQueue);
  private readonly store = inject(IssueStore);
  private readonly world = injectWorld();

  create(id: number, fields: IssueFields): Change {
    const send = async () => {
      const issue = await this.store.post({ ...fields, clientKey: id });
      this.queue.setServerId(id, issue.id);
      return issue;
    };
    return {
      label: `create “${fields.title}”`,
      request$: this.insert({ ...fields, id, version: 0 }, send),
      inverse: () => this.delete(id),
    };
  }

  edit(id: number, fields: Partial<IssueFields>): Change | undefined {
    const entity = this.find(id);
    if (!entity) return undefined;
    const before = { ...entity.require(Issue) };
    const keys = (Object.keys(fields) as Field[]).filter((key) => fields[key] !== before[key]);
    if (keys.length === 0) return undefined;
    const patch = pick(fields, keys);
    return {
      label: `change “${patch.title ?? before.title}”`,
      request$: this.write(
        id,
        () => entity.set(Issue, patch),
        (serverId) => firstValueFrom(this.api.update(serverId, patch)),
      ),
      inverse: () => {
        const current = this.find(id)?.require(Issue);
        const stillMine = keys.filter((key) => current?.[key] === patch[key]);
        return this.edit(id, pick(before, stillMine));
      },
    };
  }

  delete(id: number): Change | undefined {
    const entity = this.find(id);
    if (!entity) return undefined;
    const issue = { ...entity.require(Issue) };
    return {
      label: `delete “${issue.title}”`,
      request$: this.write(
        id,
        () => entity.destroy(),
        (serverId) => firstValueFrom(this.api.delete(serverId)),
      ),
      inverse: () => this.restore({ ...issue, id: this.queue.currentId(id) }),
    };
  }

  private restore(issue: Issue): Change | undefined {
    if (this.find(issue.id)) return undefined;
    const { version: _version, ...fields } = issue;
    const send = (id: number) => this.store.post({ ...fields, id, clientKey: temporaryId() });
    return {
      label: `restore “${issue.title}”`,
      request$: this.insert(issue, send),
      inverse: () => this.delete(issue.id),
    };
  }

  private write(id: number, show: () => void, send: (id: number) => Promise<Issue | Deletion>) {
    const sendIfCreated = (currentId: number) =>
      currentId < 0 ? Promise.reject(new Error('It was never created.')) : send(currentId);
    return defer(() => this.queue.add(id, sendIfCreated)).pipe(
      optimistically(this.world, show, (reply) => this.store.receive(reply)),
    );
  }

  private insert(issue: Issue, send: (id: number) => Promise<Issue>) {
    return defer(() => this.queue.add(issue.id, send)).pipe(
      optimistically(
        this.world,
        () => this.world.spawn(Issue(issue), Recent),
        (reply) => {
          // The same entity takes the server's id, so its row and its open form stay.
          this.store.issuesById.upsert(reply, { formerKey: issue.id });
          this.store.receive(reply);
        },
      ),
    );
  }

  private find(id: number): Entity | undefined {
    return this.store.issuesById.get(this.queue.currentId(id));
  }
}

type Field = keyof IssueFields;

function pick(fields: Partial<IssueFields>, keys: Field[]): Partial<IssueFields> {
  return Object.fromEntries(keys.map((key) => [key, fields[key]]));
}
