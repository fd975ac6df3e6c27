import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { statuses } from '../../../server/api';
import { IssueStore } from '../data/issue-store';
import { statusNames } from '../data/model';

@Component({
  selector: 'app-totals',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [DecimalPipe],
  host: { role: 'group', 'aria-label': 'Totals by status' },
  template: `
    @for (status of statuses; track status) {
      @let total = totals().get(status);
      <dl>
        <dt class="status" [class]="status">{{ statusNames[status] }}</dt>
        <dd>
          <b>{{ total?.count ?? 0 | number }}</b>
          <small>{{ total?.sum ?? 0 | number }} points</small>
        </dd>
      </dl>
    }
  `,
})
export class Totals {
  protected readonly totals = inject(IssueStore).totals;
  protected readonly statuses = statuses;
  protected readonly statusNames = statusNames;
}
