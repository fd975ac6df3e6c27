import { inject, Injectable, signal } from '@angular/core';
import { createList } from 'rx-world';
import { derivedSignal, injectWorld, stateSignal } from 'rx-world/angular';
import { finalize } from 'rxjs';
import { statuses, type Status } from '../../../server/api';
import { IssueStore } from './issue-store';
import { Issue, Recent, statusNames } from './model';
import { Notices } from './notices';
import { TrackerApi } from './tracker-api';

const PAGE_SIZE = 20;

/** The pages that one column has loaded. */
class Column {
  private readonly api = inject(TrackerApi);
  private readonly notices = inject(Notices);
  private readonly store = inject(IssueStore);
  private readonly list = createList(this.store.issuesById);
  private cursor: { after?: number } = {};

  readonly entities = stateSignal(this.list.entities$);
  readonly isLoading = signal(false);
  readonly hasMore = signal(true);

  constructor(readonly status: Status) {
    this.loadMore();
  }

  loadMore(): void {
    if (this.isLoading() || !this.hasMore()) return;
    this.isLoading.set(true);
    this.api
      .page({ status: this.status, limit: PAGE_SIZE, ...this.cursor })
      .pipe(finalize(() => this.isLoading.set(false)))
      .subscribe({
        next: ({ issues, next }) => {
          // A push can overtake a page.
          const records = issues.map((issue) => this.store.newestOf(issue));
          this.list.append(records.filter((record) => 'title' in record));
          if (next === null) this.hasMore.set(false);
          else this.cursor = { after: next };
        },
        error: (error) => {
          const action = `load the column “${statusNames[this.status]}”`;
          this.notices.showFailure(action, error, () => this.loadMore());
        },
      });
  }
}

/** The board's cards. The loaded pages outlive the board's route. */
@Injectable({ providedIn: 'root' })
export class BoardPages {
  private readonly recent = injectWorld().query(Issue, Recent);

  readonly columns = statuses.map((status) => new Column(status));

  /** Newest first. A card stays in the list that loaded it, and is shown under its present status. */
  readonly cards = derivedSignal((read) => {
    const paged = this.columns.flatMap((column) => column.entities());
    return [...new Set([...paged, ...read(this.recent)])]
      .map((entity) => {
        const { id, status } = read(entity, Issue);
        return { entity, id, status };
      })
      .sort((a, b) => Number(b.id < 0) - Number(a.id < 0) || b.id - a.id);
  });
}
