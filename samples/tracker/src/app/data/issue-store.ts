import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { aggregate$, createIndex } from 'rx-world';
import { injectWorld, stateSignal } from 'rx-world/angular';
import { applyRemote } from 'rx-world/sync';
import {
  catchError,
  EMPTY,
  firstValueFrom,
  forkJoin,
  startWith,
  Subject,
  switchMap,
  tap,
} from 'rxjs';
import type { Deletion, NewIssue } from '../../../server/api';
import { Issue, Recent, User } from './model';
import { TrackerApi, type StreamEvent } from './tracker-api';

/** Holds every issue and user in the world, and keeps them equal to the server's. */
@Injectable({ providedIn: 'root' })
export class IssueStore {
  private readonly api = inject(TrackerApi);
  private readonly world = injectWorld();
  private readonly reload$ = new Subject<void>();
  /** The highest version that the server has sent of each issue. Deletions are versions too. */
  private readonly newest = new Map<number, Issue | Deletion>();
  /** Resolves each creation that is in flight, by its client key. */
  private readonly creations = new Map<number | undefined, (issue: Issue) => void>();

  readonly issues = this.world.query(Issue);
  readonly issuesById = createIndex(this.world, Issue, (issue) => issue.id, { unique: true });
  readonly usersById = createIndex(this.world, User, (user) => user.id, { unique: true });
  readonly isLoaded = signal(false);
  readonly connection = signal<'connecting' | 'live' | 'failed'>('connecting');
  readonly totals = stateSignal(
    aggregate$(this.issues, {
      of: (_entity, issue) => issue.points,
      groupBy: (_entity, issue) => issue.status,
    }),
  );

  constructor() {
    this.reload$
      .pipe(
        startWith(undefined),
        switchMap(() => this.connect()),
        takeUntilDestroyed(),
      )
      .subscribe((event) => this.onEvent(event));
  }

  reload(): void {
    this.reload$.next();
  }

  /** Notes a record from the server, and returns the newest that is known of its issue. */
  newestOf(record: Issue | Deletion): Issue | Deletion {
    // An unknown issue was deleted before the last load, or its push has yet to come.
    const known = this.newest.get(record.id) ?? { id: record.id, version: Infinity };
    if (known.version >= record.version) return known;
    this.newest.set(record.id, record);
    return record;
  }

  /**
   * Writes a push or a reply. For a late reply it writes the newer record again, because
   * confirming the change has just put the change's own, older values into the base.
   */
  receive(record: Issue | Deletion): void {
    const newest = this.newestOf(record);
    if ('title' in newest) this.issuesById.upsert(newest, { fields: 'replace' }).add(Recent);
    else this.issuesById.get(newest.id)?.destroy();
  }

  /** Resolves with the reply or the push, whichever is first, so that no issue is shown twice. */
  post(issue: NewIssue & { clientKey: number }): Promise<Issue> {
    const push = new Promise<Issue>((resolve) => this.creations.set(issue.clientKey, resolve));
    const reply = firstValueFrom(this.api.create(issue));
    return Promise.race([push, reply])
      .then((saved) => this.admit(saved))
      .finally(() => this.creations.delete(issue.clientKey));
  }

  /** Makes a new issue known. */
  private admit(issue: Issue): Issue {
    if (!this.newest.has(issue.id)) this.newest.set(issue.id, issue);
    return issue;
  }

  private connect() {
    this.connection.set('connecting');
    return forkJoin([this.api.users(), this.api.issues()]).pipe(
      tap(([users, { issues }]) => this.replaceAll(users, issues)),
      switchMap(([, { revision }]) => this.api.events(revision)),
      catchError(() => {
        this.connection.set('failed');
        return EMPTY;
      }),
    );
  }

  private replaceAll(users: User[], issues: Issue[]): void {
    this.newest.clear();
    for (const issue of issues) this.newest.set(issue.id, issue);
    applyRemote(this.world, () => {
      this.usersById.replaceAll(users);
      this.issuesById.replaceAll(issues, { fields: 'replace' });
    });
    this.isLoaded.set(true);
  }

  private onEvent(event: StreamEvent): void {
    switch (event.type) {
      case 'saved': {
        const { issue, clientKey } = event.data;
        const resolve = this.creations.get(clientKey);
        return resolve
          ? resolve(issue)
          : applyRemote(this.world, () => this.receive(this.admit(issue)));
      }
      case 'deleted':
        return applyRemote(this.world, () => this.receive(event.data));
      case 'reset':
        return this.reload();
      case 'open':
        return this.connection.set('live');
      case 'interrupted':
        return this.connection.set('connecting');
    }
  }
}
