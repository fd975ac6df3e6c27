import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { IssueStore } from './data/issue-store';
import { NoticeList } from './ui/notice-list';
import { Toolbar } from './ui/toolbar';

@Component({
  selector: 'app-root',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [NoticeList, RouterLink, RouterLinkActive, RouterOutlet, Toolbar],
  template: `
    <header>
      <h1>Tracker</h1>
      <nav>
        <a routerLink="/issues" routerLinkActive ariaCurrentWhenActive="page">Issues</a>
        <a routerLink="/board" routerLinkActive ariaCurrentWhenActive="page">Board</a>
      </nav>
      <span class="connection" role="status" [class]="store.connection()">
        {{ connectionNames[store.connection()] }}
      </span>
      <app-toolbar />
    </header>
    @if (store.connection() === 'failed') {
      <p class="notice" role="alert">
        <span>Could not load the latest issues from the server.</span>
        <button (click)="store.reload()">Try again</button>
      </p>
    }
    <main>
      @if (store.isLoaded()) {
        <router-outlet />
      } @else if (store.connection() !== 'failed') {
        <p class="empty" role="status">Loading issues…</p>
      }
    </main>
    <app-notice-list />
  `,
})
export class App {
  protected readonly store = inject(IssueStore);
  protected readonly connectionNames = {
    connecting: 'Connecting',
    live: 'Live',
    failed: 'Offline',
  };
}
