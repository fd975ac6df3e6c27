import { CdkVirtualScrollViewport, ScrollingModule } from '@angular/cdk/scrolling';
import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, signal, viewChild } from '@angular/core';
import { RouterLink, RouterOutlet } from '@angular/router';
import { injectView } from 'rx-world/angular';
import { IssueStore } from '../data/issue-store';
import { User } from '../data/model';
import { IssueSummary } from './issue-summary';
import { Totals } from './totals';

@Component({
  selector: 'app-issue-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [DecimalPipe, IssueSummary, RouterLink, RouterOutlet, ScrollingModule, Totals],
  host: { class: 'page' },
  templateUrl: './issue-list.html',
})
export class IssueList {
  private readonly store = inject(IssueStore);
  private readonly viewport = viewChild.required(CdkVirtualScrollViewport);
  private readonly words = signal<string[]>([]);

  protected readonly issues = injectView(this.store.issues, {
    // A join: a row is selected again when its issue or its assignee changes.
    select: (read, _entity, { id, title, assigneeId }) => {
      const user =
        assigneeId === undefined ? undefined : read.get(this.store.usersById, assigneeId);
      const assignee = read.optional(user, User)?.name;
      return { id, assignee, text: `#${id} ${title} ${assignee ?? 'unassigned'}`.toLowerCase() };
    },
    where: (_entity, row) => this.words().every((word) => row.text.includes(word)),
    // By assignee, with the unassigned last. Then the unsaved issues, then the newest.
    sortBy: (_entity, row) => [row.assignee, row.id > 0, -row.id],
  }).entities;

  protected search(text: string): void {
    this.words.set(text.toLowerCase().split(/\s+/));
    this.viewport().scrollToIndex(0);
  }

  protected focusRow(event: Event, side: 'previousElementSibling' | 'nextElementSibling'): void {
    event.preventDefault();
    (event.currentTarget as Element)[side]?.querySelector('a')?.focus();
  }
}
