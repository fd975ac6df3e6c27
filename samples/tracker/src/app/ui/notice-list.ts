import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Notices } from '../data/notices';

@Component({
  selector: 'app-notice-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'log', 'aria-label': 'Failures', 'aria-live': 'assertive' },
  template: `
    @for (notice of notices.all(); track notice) {
      <p class="notice">
        <span>{{ notice.text }}</span>
        @if (notice.retry; as retry) {
          <button (click)="notices.dismiss(notice); retry()">Retry</button>
        }
        <button (click)="notices.dismiss(notice)">Dismiss</button>
      </p>
    }
  `,
})
export class NoticeList {
  protected readonly notices = inject(Notices);
}
