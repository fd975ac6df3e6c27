import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { Observable } from 'rxjs';
import type * as api from '../../../server/api';

export type StreamEvent =
  | { type: 'open' | 'interrupted' | 'reset' }
  | { type: 'saved'; data: api.ServerEvents['saved'] }
  | { type: 'deleted'; data: api.ServerEvents['deleted'] };

@Injectable({ providedIn: 'root' })
export class TrackerApi {
  private readonly http = inject(HttpClient);

  users() {
    return this.http.get<api.User[]>('/api/users');
  }

  issues() {
    return this.http.get<api.IssueSnapshot>('/api/issues');
  }

  page(params: { status: api.Status; limit: number; after?: number }) {
    return this.http.get<api.IssuePage>('/api/issues', { params });
  }

  create(issue: api.NewIssue) {
    return this.http.post<api.Issue>('/api/issues', issue);
  }

  update(id: number, fields: Partial<api.IssueFields>) {
    // JSON has no `undefined`, so `null` unassigns.
    const patch: api.IssuePatch =
      'assigneeId' in fields ? { ...fields, assigneeId: fields.assigneeId ?? null } : fields;
    return this.http.patch<api.Issue>(`/api/issues/${id}`, patch);
  }

  delete(id: number) {
    return this.http.delete<api.Deletion>(`/api/issues/${id}`);
  }

  flaky() {
    return this.http.get<api.Flaky>('/api/flaky');
  }

  setFlaky(flaky: api.Flaky) {
    return this.http.put<api.Flaky>('/api/flaky', flaky);
  }

  /** Every write after a revision, in commit order. The browser resumes a broken connection. */
  events(since: number) {
    return new Observable<StreamEvent>((subscriber) => {
      const source = new EventSource(`/api/events?since=${since}`);
      for (const type of ['saved', 'deleted'] as const) {
        source.addEventListener(type, ({ data }) =>
          subscriber.next({ type, data: JSON.parse(data) }),
        );
      }
      for (const type of ['open', 'reset'] as const) {
        source.addEventListener(type, () => subscriber.next({ type }));
      }
      source.addEventListener('error', () => {
        if (source.readyState === EventSource.CLOSED) subscriber.error(new Error('Disconnected'));
        else subscriber.next({ type: 'interrupted' });
      });
      return () => source.close();
    });
  }
}
